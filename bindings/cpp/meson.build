install_headers('boris.hpp')
install_headers(
  'boris/errors.hpp',
  'boris/field.hpp',
  'boris/grid.hpp',
  'boris/particles.hpp',
  'boris/pic.hpp',
  'boris/solver.hpp',
  'boris/tracing.hpp',
  'boris/views.hpp',
  subdir: 'boris',
)
