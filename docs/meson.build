if wants['tests'].allowed()
  subdir('examples')
endif
