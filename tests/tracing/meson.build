foreach name : ['times', 'surfaces', 'plans', 'diagnostics', 'physics', 'tolerance', 'clocks', 'walls', 'faces', 'leaps']
  check_tests += {'name': name, 'suite': 'tracing', 'sources': files(name + '.c')}
endforeach
