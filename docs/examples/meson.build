# Each is NAME.c, and passes as a test by exiting with 0.
c_examples = [
  'bounce',
  'centre',
  'fields',
  'first',
  'host_patches',
  'host_structs',
  'hosts',
  'section',
  'step',
  'tolerance',
]

if not wants['tests'].allowed()
  subdir_done()
endif

foreach name : c_examples
  example = executable(name, name + '.c', dependencies: [boris_dep, m_dep], build_by_default: false)
  test('example-' + name, example, suite: 'examples', timeout: 120)
endforeach
