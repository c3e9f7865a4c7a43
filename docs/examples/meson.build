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

example_options = {'dependencies': [boris_dep, m_dep], 'build_by_default': false}
examples = {'demo': executable('demo', 'demo.c', kwargs: example_options)}
if not wants['tests'].allowed()
  subdir_done()
endif

foreach name : c_examples
  examples += {name: executable(name, name + '.c', kwargs: example_options)}
  test('example-' + name, examples[name], suite: 'examples', timeout: 120)
endforeach
