lib_sources += files(
  'diagnostics.c',
  'events.c',
  'gyration.c',
  'plan.c',
  'records.c',
  'surfaces.c',
  'trace.c',
)
f64_kernels += files('kernels.c')
