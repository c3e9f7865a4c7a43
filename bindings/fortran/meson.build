# A compiled module belongs to one compiler, so users get one source file to compile themselves.
parts = []
foreach part : ['constants', 'c_structs', 'c_callbacks', 'c_solvers', 'c_fields', 'c_steps',
  'c_tracing', 'errors', 'views', 'grids', 'fields', 'solvers', 'steps', 'plans', 'tracing', 'public']
  parts += files(part + '.f90')
endforeach
fortran_source = configure_file(
  input: parts,
  output: 'boris.f90',
  command: ['cat', '@INPUT@'],
  capture: true,
  install_dir: fortran_folder,
)
