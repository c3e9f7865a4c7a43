lib_sources += files(
  'layout.c',
  'push.c',
  'shares.c',
)
vector_kernels += files('kernels/build.c')
