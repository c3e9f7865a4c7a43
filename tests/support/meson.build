posix_dep = declare_dependency(compile_args: '-D_POSIX_C_SOURCE=200809L')
support_deps = [boris_dep, check_dep, m_dep, posix_dep]
support_sources = files('main.c', 'reference.c', 'solvers.c', 'test_fields.c')
support_dep = declare_dependency(
  link_with: static_library('support', support_sources, dependencies: support_deps),
  include_directories: '.',
  dependencies: support_deps,
)
check_env = {'CK_TAP_LOG_FILE_NAME': '-', 'CK_VERBOSITY': 'silent', 'CK_DEFAULT_TIMEOUT': '200'}

# Each folder appends {'name', 'suite', 'sources'} and, optionally, 'dependencies'.
check_tests = []
