threads_dep = dependency('threads')
lib_deps = [m_dep, threads_dep]
lib_include = [public_include, include_directories('.')]

# The same bits everywhere need IEEE arithmetic as written. These follow the user's own flags.
lib_args = ['-D_POSIX_C_SOURCE=200809L', '-fno-fast-math', '-fno-math-errno', '-ffp-contract=off']
lib_args += cc.get_supported_arguments('-Wno-psabi', '-Wmissing-prototypes', '-Wvla')
# GCC's inline string instructions take longer to start than a short call takes to run.
lib_args += cc.get_supported_arguments('-mstringop-strategy=libcall')
# An older Clang has this for x86 alone, and warns elsewhere.
if cc.get_id() == 'clang' and cc.has_multi_arguments('-ffp-exception-behavior=maytrap', '-Werror=unsupported-floating-point-opt')
  lib_args += '-ffp-exception-behavior=maytrap'
endif
# GCC cannot align Windows's stack for the AVX registers that it spills (its bug 54412).
if host_machine.system() == 'windows' and host_machine.cpu_family() == 'x86_64' and cc.get_id() == 'gcc'
  lib_args += cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move', checked: 'require')
endif
foreach flag : get_option('c_args') + get_option('c_link_args')
  if flag in ['-Ofast', '-ffast-math', '-funsafe-math-optimizations']
    error(flag + ' would make libboris change the floating-point mode of any program that loads it')
  endif
endforeach
lib_options = {
  'include_directories': lib_include,
  'gnu_symbol_visibility': 'hidden',
}

# Bytes in a pack, and flags. kernels/variants.def lists the same names.
variants = {'scalar': [0, []], 'baseline': [16, []]}
if host_machine.cpu_family() == 'x86_64'
  variants += {
    'scalar_fma': [0, ['-mavx2', '-mfma']],
    'avx2': [32, ['-mavx2', '-mfma']],
    'avx512': [64, ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma']],
  }
endif
# GCC interleaves independent packs only if it schedules before it allocates registers.
vector_args = cc.get_id() == 'gcc' and get_option('b_sanitize') == 'none' ? ['-fschedule-insns', '-fsched-pressure'] : []
# Where GCC vectorises a scalar loop, it makes quiet comparisons raise an exception on a NaN.
scalar_args = cc.get_id() == 'gcc' ? ['-fno-tree-loop-vectorize'] : []
# Without these, a sanitized build takes many minutes.
kernel_args = get_option('b_sanitize') == 'none' ? [] : ['-DONE_COPY', '-fno-sanitize-address-use-after-scope']
# Tracking the variables of inlined kernels is slow, and tells a debugger little.
kernel_args += get_option('debug') ? ['-g1'] : []

# Each layer adds its own: plain sources, and kernels in float64 and in float32.
lib_sources = []
f64_kernels = []
f32_kernels = []
vector_kernels = []  # In both precisions, and with no scalar build.
foreach layer : ['base', 'methods', 'kernels', 'fields', 'engine', 'pic', 'tracing', 'centres', 'hybrid']
  subdir(layer)
endforeach

kernel_objects = []
foreach variant, build : variants
  foreach single : [0, 1]
    defines = ['-DVARIANT=' + variant, '-DVECTOR_BYTES=@0@'.format(build[0]), f'-DSINGLE=@single@']
    kernel_objects += static_library(variant + ['-f64', '-f32'][single], [f64_kernels, f32_kernels][single], build[0] > 0 ? vector_kernels : [],
      c_args: lib_args + defines + build[1] + kernel_args + (build[0] > 0 ? vector_args : scalar_args),
      pic: true,
      kwargs: lib_options,
    ).extract_all_objects(recursive: false)
  endforeach
endforeach

boris_objects = kernel_objects + static_library('layers', lib_sources,
  c_args: lib_args,
  dependencies: lib_deps,
  pic: true,
  kwargs: lib_options,
).extract_all_objects(recursive: false)

version_script = meson.current_source_dir() / 'boris.map'
boris_link_options = {'objects': boris_objects, 'dependencies': lib_deps, 'link_language': 'c'}
if host_machine.system() == 'windows'
  # The compiler's runtime and threads go into the DLL, so that it needs only Windows's own.
  boris_link_options += {
    'link_args': '-static',
    'vs_module_defs': custom_target(input: version_script, output: 'boris.def',
      command: [find_program('python3'), files('packaging/exports.py'), '@INPUT@', '@OUTPUT@']),
  }
elif host_machine.system() != 'darwin'  # There, visibility alone decides what is exported.
  # Strings that the library has handed out stay valid after dlclose().
  boris_link_options += {
    'link_depends': version_script,
    'link_args': ['-Wl,--version-script=' + version_script, '-Wl,--no-undefined-version', '-Wl,-z,nodelete'],
  }
endif
boris_lib = library('boris',
  version: meson.project_version(),
  install: not get_option('wheel'),
  build_by_default: not get_option('wheel'),
  kwargs: boris_link_options,
)
subdir('inline')
boris_dep = declare_dependency(
  sources: inline_header,
  include_directories: [public_include, include_directories('../bindings/cpp')],
  link_with: boris_lib,
  variables: {
    'fortran_source': meson.project_build_root() / 'bindings/fortran/boris.f90',
    'fortran_raw_source': meson.project_build_root() / 'bindings/fortran/boris_raw.f90',
  },
)
meson.override_dependency('boris', boris_dep)

if not get_option('wheel')
  subdir('packaging')
endif
