foreach name : ['accuracy', 'centres']
  check_tests += {'name': name, 'suite': 'guiding-centre', 'sources': files(name + '.c')}
endforeach
