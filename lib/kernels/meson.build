lib_sources += files(
  'dispatch.c',
)
f64_kernels += files('build.c')
f32_kernels += files('build.c')
