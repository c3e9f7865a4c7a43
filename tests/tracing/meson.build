foreach name : ['times', 'surfaces', 'plans', 'diagnostics', 'physics']
  check_tests += {'name': name, 'suite': 'tracing', 'sources': files(name + '.c')}
endforeach
