# A compiled module belongs to one compiler, so users get one source file to compile themselves:
# boris.f90, or the raw module with which it starts.
parts = files('raw/boris_raw.f90')
configure_file(input: parts, output: 'boris_raw.f90', command: ['cat', '@INPUT@'], capture: true,
  install_dir: fortran_folder)

foreach part : ['errors', 'views', 'grids', 'fields', 'sources', 'combinators',
    'solvers', 'steps', 'pic', 'plans', 'tracing', 'diagnostics', 'centres', 'public']
  parts += files(part + '.f90')
endforeach
fortran_source = configure_file(
  input: parts,
  output: 'boris.f90',
  command: ['cat', '@INPUT@'],
  capture: true,
  install_dir: fortran_folder,
)
