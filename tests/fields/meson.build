foreach name : ['analytic', 'grids', 'maps']
  check_tests += {'name': name, 'suite': 'fields', 'sources': files(name + '.c')}
endforeach
