lib_sources += files(
  'analytic.c',
  'callback.c',
  'differences.c',
  'field.c',
  'grid.c',
  'lattice.c',
  'map.c',
  'map_values.c',
  'spline.c',
  'sum.c',
)
f64_kernels += files('kernels/build.c')
