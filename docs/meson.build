if wants['tests'].allowed() or not meson.is_subproject()
  subdir('examples')
endif

doxygen = find_program('doxygen', required: wants['docs'])
if doxygen.found()
  run_target('docs',
    command: [files('site/build.py'), doxygen, meson.project_version(), meson.current_build_dir()],
  )
endif
