# Every test_*.py here, as found when the build was configured.
found = run_command('find', meson.current_source_dir(), '-name', 'test_*.py', check: true)
foreach file : found.stdout().strip().split('\n')
  python_tests += {'file': file, 'suite': 'bindings'}
endforeach
