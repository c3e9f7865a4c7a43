lib_sources += files(
  'mesh.c',
  'push.c',
  'shares.c',
)
vector_kernels += files('kernels/build.c')
