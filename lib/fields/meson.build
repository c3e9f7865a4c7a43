lib_sources += files(
  'analytic.c',
  'callback.c',
  'differences.c',
  'field.c',
  'grid.c',
  'lattice.c',
  'map.c',
  'map_values.c',
  'nesting.c',
  'regions.c',
  'spline.c',
  'static.c',
  'sum.c',
)
f64_kernels += files('kernels/build.c')
