cc = meson.get_compiler('c')

numpy = declare_dependency(
  compile_args: [
    '-I' + run_command(py, '-c', 'import numpy; print(numpy.get_include())', check: true).stdout().strip(),
    '-DNPY_NO_DEPRECATED_API=NPY_2_0_API_VERSION',
    '-DNPY_TARGET_VERSION=NPY_2_0_API_VERSION',
  ],
)
libm = cc.find_library('m', required: false)

# A fused multiply-add rounds once, not twice: allowing it would make values depend on the CPU.
c_args = []
foreach flag : [
  '-ffp-contract=off', '-fno-math-errno', '-fno-trapping-math', '-fno-strict-aliasing', '-g0',
  '-Wno-psabi', '-Wno-unused-function', '-fpeel-loops',
  '-falign-functions=64',  # or an edit nearby, by moving a function, can slow a single draw by 20%
]
  c_args += cc.get_supported_arguments(cc.get_id() == 'clang-cl' ? '/clang:' + flag : flag)
endforeach
c_args += '-DCYTHON_CLINE_IN_TRACEBACK=0'
scheduling = []
if cc.get_id() == 'gcc'
  # A tenth of the build would go to optimising what runs once, at import, and to freeing memory.
  c_args += ['-DCYTHON_SMALL_CODE=__attribute__((optimize(0)))', '--param=ggc-min-heapsize=500000']
  scheduling = ['-fschedule-insns', '-fsched-pressure']  # which interleave a kernel's long chains
endif

level_args = {'baseline': []}
if host_machine.cpu_family() == 'x86_64' and (cc.get_argument_syntax() == 'gcc' or cc.get_id() == 'clang-cl')
  avx2 = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
  level_args += {
    'avx2': avx2,
    'avx512': avx2 + [
      '-mavx512f', '-mavx512dq', '-mavx512vl', '-mavx512bw',
      (cc.get_id() == 'clang-cl' ? '/clang:' : '') + '-mprefer-vector-width=512',
    ],
  }
endif

# Every module, by its path in this folder, in groups that are compiled alike. A group with
# `levels` is built once for each instruction set.
groups = {
  'vector': {
    'levels': true,
    'modules': [
      'special/elementwise', 'special/functions', 'special/incomplete',
      'core/alias', 'core/arithmetic', 'core/whole_arrays', 'core/rejection', 'core/source',
      'inversion/log_f', 'inversion/panjer', 'inversion/polynomials', 'inversion/student',
      'continuous/laws', 'continuous/layers',
      'continuous/marsaglia_tsang', 'continuous/ziggurat',
      'counts/laws', 'counts/search', 'counts/tables',
      'counts/transformed_rejection', 'multivariate/laws', 'multivariate/normal_vectors',
      'sequences/bounded', 'sequences/choice', 'sequences/distinct', 'sequences/integers',
      'sequences/rows', 'sequences/shuffle',
    ],
  },
  # These leave unrolling and vectorising to the compiler.
  'loops': {
    'levels': true,
    'optimization': '3',
    'modules': [
      'engines/readers', 'engines/recurrences', 'points/rows', 'points/sobol', 'points/sums',
    ],
  },
  # With vectors of one lane, the kernels' own formulas serve as scalar code.
  'scalar': {
    'levels': true,
    'c_args': ['-DRANDLAB_PLAIN_C'] + (
      cc.get_argument_syntax() == 'gcc' ? ['-DCYTHON_INLINE=inline __attribute__((always_inline))'] : []
    ),
    'modules': ['scalar/paths'],
  },
  'plain': {
    'c_args': ['-DRANDLAB_PLAIN_C', '-DRANDLAB_VERSION="@0@"'.format(meson.project_version())],
    'modules': [
      'runtime', 'cpu', 'special/ufuncs', 'engines/buffered', 'engines/feed', 'engines/locks',
      'core/law', 'core/scratch',
      'inversion/cell', 'inversion/counts', 'inversion/exact_sums', 'inversion/guide',
      'inversion/long_tails', 'inversion/noncentral', 'inversion/phases', 'inversion/solver',
      'inversion/table', 'inversion/tree',
      'calls/allocation', 'calls/arguments', 'calls/broadcast', 'calls/given', 'calls/output',
      'sampler/basic', 'sampler/choice', 'sampler/continuous', 'sampler/discrete',
      'sampler/driver', 'sampler/gamma_family', 'sampler/guard', 'sampler/integers',
      'sampler/multivariate', 'sampler/permutations', 'sampler/phase_types',
      'sampler/scalar_call',
      'draws/block', 'draws/sequence', 'api/calls', 'api/catalogue', 'api/failures',
      'api/lanes', 'api/table', 'older/standard',
      'compat/java', 'compat/r_arguments', 'compat/r_laws', 'compat/r_sample', 'compat/r_stream',
    ],
  },
}

modules = []
c_names = []
foreach _, group : groups
  foreach module : group['modules']
    modules += module
    c_names += module.underscorify() + '.c'
  endforeach
endforeach
build_python = meson.is_cross_build() ? find_program('python3', 'python', native: true) : py
includes = custom_target('includes',
  input: '../tools/write_includes.py',
  output: 'includes.stamp',
  depfile: 'includes.d',
  command: [build_python, '@INPUT@', '@OUTPUT@'],
)
c_files = custom_target('Cython',
  depends: includes,
  input: 'translate.py',
  output: c_names,
  depfile: 'translated.d',
  command: [build_python, '@INPUT@', '@OUTDIR@', modules],
)
ziggurat_tables = custom_target(
  input: 'continuous/ziggurat_tables.py',
  output: 'ziggurat_tables.h',
  command: [build_python, '@INPUT@', '@OUTPUT@'],
)

# A group is compiled as one library, so that its modules share a precompiled header. They are
# installed side by side, as <folder>_<module>_<level>, where randlab._native finds them.
first = 0
foreach name, group : groups
  sources = []
  foreach i : range(first, first + group['modules'].length())
    sources += c_files[i]
  endforeach
  first += sources.length()
  foreach level, flags : group.get('levels', false) ? level_args : {'': []}
    if level != '' and level not in get_option('levels')
      continue
    endif
    suffix = level == '' ? '' : '_' + level
    prelude = level == '' ? 'prelude/plain.h' : 'prelude/vector.h'
    library = static_library(name + suffix, sources, ziggurat_tables,
      c_args: c_args + flags + (level == '' ? [] : scheduling) + group.get('c_args', []),
      c_pch: name == 'scalar' ? [] : [prelude],
      override_options: 'optimization' in group ? ['optimization=' + group['optimization']] : [],
      include_directories: ['.', 'simd'],
      dependencies: [py.dependency(), numpy],
      gnu_symbol_visibility: 'hidden',
      pic: true,
      build_by_default: false,
    )
    foreach i : range(sources.length())
      py.extension_module(group['modules'][i].underscorify() + suffix,
        objects: library.extract_objects(sources[i]),
        dependencies: libm,
        install: true,
        subdir: 'randlab/_native',
      )
    endforeach
  endforeach
endforeach
