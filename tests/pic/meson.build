foreach name : ['current', 'stops']
  check_tests += {'name': 'pic-' + name, 'suite': 'pic', 'sources': files(name + '.c', 'patch.c')}
endforeach
