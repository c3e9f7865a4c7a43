foreach name : ['names', 'steps', 'claims', 'same_bits', 'parts', 'relativity', 'arguments', 'stops', 'radiation', 'fused']
  check_tests += {'name': name, 'suite': 'core', 'sources': files(name + '.c')}
endforeach
check_env += {'STEPS_CSV': meson.current_source_dir() / 'steps.csv'}
