lib_sources += files(
  'step.c',
  'switch.c',
  'trace.c',
  'watch.c',
)
