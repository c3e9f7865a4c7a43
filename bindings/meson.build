subdir('fortran')
subdir('cpp')
