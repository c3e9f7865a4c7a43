lib_sources += files(
  'advance.c',
  'affinity.c',
  'checks.c',
  'describe.c',
  'doubling.c',
  'particles.c',
  'parts.c',
  'runge_kutta.c',
  'solver.c',
  'staging.c',
  'stepper.c',
  'storage.c',
  'team.c',
  'threads.c',
  'tile.c',
  'transfer.c',
)
f64_kernels += files('kernels.c')
