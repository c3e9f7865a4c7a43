foreach name : ['circles', 'drifts', 'forms', 'outside']
  check_tests += {'name': name, 'suite': 'paper', 'sources': files(name + '.c')}
endforeach
