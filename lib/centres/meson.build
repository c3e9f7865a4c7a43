lib_sources += files(
  'average.c',
  'convert.c',
  'step.c',
  'storage.c',
  'trace.c',
)
f64_kernels += files('kernels.c')
