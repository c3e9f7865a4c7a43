foreach name : ['coverage', 'cpp', 'downstream', 'fortran', 'generated', 'julia', 'loading', 'pic', 'python', 'wheel']
  python_tests += {'file': meson.current_source_dir() / f'test_@name@.py', 'suite': 'bindings'}
endforeach

# Without Julia, its suite is counted as skipped.
julia = find_program('julia', required: false)
package = meson.project_source_root() / 'bindings/julia'
if julia.found()
  test('julia-suite', julia, args: ['--project=' + package, '-e', 'using Pkg; Pkg.test()'],
    env: {'BORIS_LIBRARY': boris_lib.full_path()}, suite: 'bindings', timeout: 300)
else
  test('julia-suite', find_program('sh'), args: ['-c', 'exit 77'], suite: 'bindings')
endif
