foreach name : ['accuracy', 'batches', 'centres', 'hazards', 'hybrid', 'limits']
  check_tests += {'name': name, 'suite': 'guiding-centre', 'sources': files(name + '.c')}
endforeach
