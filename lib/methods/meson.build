lib_sources += files(
  'kicks.c',
  'names.c',
  'schemes.c',
  'stages.c',
  'tableaus.c',
)
