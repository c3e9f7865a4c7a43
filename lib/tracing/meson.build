lib_sources += files(
  'diagnostics.c',
  'events.c',
  'faces.c',
  'fixed.c',
  'gyration.c',
  'lanes.c',
  'plan.c',
  'polygon.c',
  'probe.c',
  'records.c',
  'search.c',
  'sketch.c',
  'tolerance.c',
  'trace.c',
  'walls.c',
  'watch.c',
)
f64_kernels += files('kernels.c')
