lib_sources += files(
  'error.c',
  'scratch.c',
  'structs.c',
)
