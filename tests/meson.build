check_dep = dependency('check', required: wants['tests'].enabled() and not meson.is_cross_build())
if meson.is_cross_build() and wants['tests'].enabled() and not check_dep.found()
  check_dep = declare_dependency(include_directories: 'support/cross')
endif
if not check_dep.found()
  subdir_done()
endif

# Each folder appends {'file', 'suite'} for its tests in Python.
python_tests = []

subdir('support')
subdir('core')
subdir('paper')
subdir('fields')
subdir('pic')
subdir('tracing')
subdir('centres')
subdir('release')

foreach entry : check_tests
  name = entry['name']
  test(name,
    executable('test-' + name, entry['sources'],
      dependencies: support_dep, kwargs: entry.get('options', {})),
    # The suite "c" is also run under sanitizers and qemu, which a million steps would outlast.
    suite: [entry['suite']] + (name == 'accuracy' ? [] : ['c']),
    protocol: 'tap',
    env: check_env,
    timeout: 300,
  )
endforeach

if wants['bindings'].allowed()
  subdir('bindings')
endif

python = find_program('python3')
if run_command(python, '-c', 'import pytest', check: wants['tests'].enabled()).returncode() == 0
  foreach entry : python_tests
    test(import('fs').stem(entry['file']), python,
      args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', entry['file']],
      suite: entry['suite'],
      env: {'BORIS_BUILD': meson.project_build_root()},
      timeout: 900,
      priority: 1,
    )
  endforeach
endif

if get_option('benchmarks')
  subdir('bench')
endif
