foreach name : ['analytic', 'grids', 'maps', 'meshes', 'sources', 'combinators']
  check_tests += {'name': name, 'suite': 'fields', 'sources': files(name + '.c'),
    'options': {'link_args': '-pthread'}}
endforeach

# It links the library's objects itself, since slopes are not in the public interface.
check_tests += {'name': 'slopes', 'suite': 'fields', 'sources': files('slopes.c'), 'options': {
  'objects': boris_objects,
  'include_directories': lib_include,
  'link_args': '-pthread',
}}
