check_dep = dependency('check', required: wants['tests'])
if not check_dep.found()
  subdir_done()
endif

subdir('support')
subdir('core')
subdir('paper')
subdir('fields')
subdir('tracing')
subdir('centres')
subdir('release')

foreach entry : check_tests
  name = entry['name']
  test(name,
    executable('test-' + name, entry['sources'],
      dependencies: [support_dep] + entry.get('dependencies', [])),
    suite: [entry['suite'], 'c'],
    protocol: 'tap',
    env: check_env,
    timeout: 300,
  )
endforeach

if wants['bindings'].allowed()
  subdir('bindings')
endif
if get_option('benchmarks')
  subdir('bench')
endif
