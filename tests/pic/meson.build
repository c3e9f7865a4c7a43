foreach name : ['current', 'stops', 'hazards']
  check_tests += {'name': 'pic-' + name, 'suite': 'pic', 'sources': files(name + '.c', 'patch.c'),
    'options': {'link_args': '-pthread'}}
endforeach
