foreach name : ['coverage', 'cpp', 'downstream', 'fortran', 'loading', 'pic']
  python_tests += {'file': meson.current_source_dir() / f'test_@name@.py', 'suite': 'bindings'}
endforeach
