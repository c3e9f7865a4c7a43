foreach name : ['guest', 'bounds', 'wild', 'structs', 'threads']
  check_tests += {'name': name, 'suite': 'release', 'sources': files(name + '.c'),
    'options': {'link_args': '-pthread'}}
endforeach

foreach release : ['1.0', '1.1']
  check_tests += {'name': 'structs-' + release, 'suite': 'release', 'sources': files('structs.c'),
    'options': {'c_args': ['-include', meson.current_source_dir() / 'frozen' / release / 'boris.h']}}
endforeach

# It links the library's objects itself, so that their allocations can be intercepted.
check_tests += {'name': 'memory', 'suite': 'release', 'sources': files('memory.c'), 'options': {
  'objects': boris_objects,
  'link_args': ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=aligned_alloc,--wrap=free,--wrap=pthread_create', '-pthread'],
}}

foreach name : ['abi', 'docs', 'layers', 'promises', 'stored']
  python_tests += {'file': meson.current_source_dir() / f'test_@name@.py', 'suite': 'release'}
endforeach

valgrind = find_program('valgrind', required: false)
if valgrind.found() and get_option('b_sanitize') == 'none' and not meson.is_cross_build()
  test('helgrind', valgrind,
    args: ['--tool=helgrind', '--error-exitcode=1', '-q',
      executable('host-threads', 'host_threads.c', dependencies: [boris_dep, posix_dep, threads_dep])],
    suite: 'release',
    timeout: 300,
  )
endif

if cc.get_id() == 'clang' and get_option('b_sanitize').contains('address')
  test('fuzz',
    executable('fuzz', 'fuzz.c', 'fuzz_fields.c', lib_sources,
      objects: kernel_objects,
      c_args: lib_args + '-fsanitize=fuzzer',
      link_args: '-fsanitize=fuzzer',
      include_directories: lib_include,
      dependencies: lib_deps,
    ),
    args: ['-seed=1', '-max_total_time=10', '-max_len=256', '-len_control=0', '-timeout=60'],
    suite: ['release', 'c'],
    timeout: 120,
  )
endif

# Too long for every run: see docs/stability.md.
executable('long-runs', 'long_runs.c', dependencies: [boris_dep, m_dep, posix_dep])
