lib_sources += files(
  'average.c',
  'convert.c',
  'step.c',
  'storage.c',
)
f64_kernels += files('kernels.c')
