posix_dep = declare_dependency(compile_args: [
  '-D_GNU_SOURCE',
  '-DSANITIZED=@0@'.format((get_option('b_sanitize') != 'none').to_int()),
  '-DEMULATED=@0@'.format((host_machine.cpu_family() != build_machine.cpu_family()).to_int()),
  # Initialisers of the library's structs leave their optional members out.
  '-Wno-missing-field-initializers',
])
stand_ins = []
if not cc.has_function('feenableexcept', dependencies: m_dep) and host_machine.cpu_family() == 'x86_64'
  stand_ins += ['-include', meson.current_source_dir() / 'cross/traps.h']
endif
if host_machine.system() == 'windows'
  stand_ins += ['-I' + meson.current_source_dir() / 'cross/windows', '-includeposix.h']
endif
support_deps = [boris_dep, check_dep, m_dep, posix_dep, declare_dependency(compile_args: stand_ins)]
support_sources = files('calls.c', 'lattices.c', 'layouts.c', 'main.c', 'reference.c', 'solvers.c', 'specimens.c', 'test_fields.c')
support_dep = declare_dependency(
  link_with: static_library('support', support_sources, dependencies: support_deps),
  include_directories: '.',
  dependencies: support_deps,
)
check_env = {'CK_TAP_LOG_FILE_NAME': '-', 'CK_VERBOSITY': 'silent', 'CK_DEFAULT_TIMEOUT': '200'}

# Each folder appends {'name', 'suite', 'sources'} and, optionally, 'options' for its executable.
check_tests = []
