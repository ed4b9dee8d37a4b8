project('randlab', 'c',
  version: '0.3.0',
  meson_version: '>=1.2',
  default_options: ['optimization=2', 'debug=false', 'warning_level=0'],
)

py = import('python').find_installation(pure: false)
install_subdir('randlab',
  install_dir: py.get_install_dir(),
  exclude_directories: ['__pycache__'],
)
py.install_sources('_randlab_numba.py')
subdir('src')
