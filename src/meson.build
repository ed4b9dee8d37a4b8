cc = meson.get_compiler('c')
cython = meson.get_compiler('cython').cmd_array()
native_package = 'randlab/_native'

numpy = declare_dependency(
  compile_args: [
    '-I' + run_command(py, '-c', 'import numpy; print(numpy.get_include())', check: true).stdout().strip(),
    '-DNPY_NO_DEPRECATED_API=NPY_2_0_API_VERSION',
    '-DNPY_TARGET_VERSION=NPY_2_0_API_VERSION',
  ],
)
libm = cc.find_library('m', required: false)

# A fused multiply-add rounds once, not twice: allowing it would make values depend on the CPU.
c_args = cc.get_supported_arguments(
  '-ffp-contract=off', '-fno-math-errno', '-fno-trapping-math', '-fno-strict-aliasing', '-g0',
  '-Wno-psabi', '-fpeel-loops', '-fschedule-insns', '-fsched-pressure',
) + ['-DCYTHON_CLINE_IN_TRACEBACK=0']

cython_args = [
  '-3', '--depfile',
  '-X', 'cdivision=True,boundscheck=False,wraparound=False,auto_pickle=False,autotestdict=False',
]
foreach directory : ['simd', 'engines', 'kernels', 'sampler']
  cython_args += ['-I', meson.current_source_dir() / directory]
endforeach

level_args = {'baseline': []}
if host_machine.cpu_family() == 'x86_64' and cc.get_argument_syntax() == 'gcc'
  avx2 = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
  level_args += {
    'avx2': avx2,
    'avx512': avx2 + ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mavx512bw', '-mprefer-vector-width=512'],
  }
endif

# Modules built once for each instruction set, slowest to compile first.
vector_modules = {
  'kernels': 'kernels/kernels.pyx',
  'recurrences': 'engines/recurrences.pyx',
}
plain_modules = {
  'sampling': 'sampler/sampling.pyx',
  'compat': 'compat/compat.pyx',
  'buffered': 'engines/buffered.pyx',
  'feed': 'engines/feed.pyx',
  'cpu': 'simd/cpu.pyx',
}
generated_headers = custom_target(
  input: 'kernels/ziggurat_tables.py',
  output: 'ziggurat_tables.h',
  command: [py, '@INPUT@', '@OUTPUT@'],
)

foreach name, source : vector_modules + plain_modules
  c_file = custom_target(
    input: source,
    output: name + '.c',
    depfile: name + '.c.dep',
    command: [cython, cython_args, '--module-name', 'randlab._native.' + name, '@INPUT@', '-o', '@OUTPUT@'],
  )
  if name in plain_modules
    py.extension_module(name, c_file,
      c_args: c_args,
      include_directories: 'simd',
      dependencies: [numpy, libm],
      install: true,
      subdir: native_package,
    )
    continue
  endif
  foreach level, flags : level_args
    if level in get_option('levels')
      py.extension_module(name + '_' + level, c_file, generated_headers,
        c_args: c_args + flags + ['-DPyInit_@0@=PyInit_@0@_@1@'.format(name, level)],
        # The recurrences leave unrolling, and loops with lags, to the compiler.
        override_options: name == 'recurrences' ? ['optimization=3'] : [],
        include_directories: 'simd',
        dependencies: libm,
        install: true,
        subdir: native_package,
      )
    endif
  endforeach
endforeach
