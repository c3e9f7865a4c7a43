foreach name : ['accuracy', 'centres', 'hybrid', 'limits']
  check_tests += {'name': name, 'suite': 'guiding-centre', 'sources': files(name + '.c')}
endforeach
