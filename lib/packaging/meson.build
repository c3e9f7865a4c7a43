# What lets other builds find the installed library.
install_headers('../../include/boris.h')

fortran_folder = get_option('datadir') / 'boris'
fortran_variables = {
  'fortran_source': '${prefix}' / fortran_folder / 'boris.f90',
  'fortran_raw_source': '${prefix}' / fortran_folder / 'boris_raw.f90',
}
import('pkgconfig').generate(boris_lib,
  description: 'Charged-particle pushers of the Boris family',
  variables: wants['bindings'].allowed() ? fortran_variables : {},
)

# The CMake package finds its prefix from its own place, so that it can be moved.
cmake_folder = get_option('libdir') / 'cmake' / 'boris'
up = []
foreach part : cmake_folder.split('/')
  up += '..'
endforeach
# The shared library's file, and what CMake needs to link it.
shared = {
  'windows': [get_option('bindir') / 'libboris-1.dll', 'IMPORTED_IMPLIB "${_boris_lib}/libboris.dll.a"'],
  'darwin': [get_option('libdir') / 'libboris.1.dylib', 'IMPORTED_SONAME "@rpath/libboris.1.dylib"'],
}.get(host_machine.system(),
  [get_option('libdir') / 'libboris.so.' + meson.project_version(), 'IMPORTED_SONAME "libboris.so.1"'])
cmake_values = {
  'SHARED': shared[0],
  'LINKED_BY': shared[1],
  'PREFIX': cmake_folder.startswith('/') ? get_option('prefix') : '${CMAKE_CURRENT_LIST_DIR}' / '/'.join(up),
  'INCLUDEDIR': get_option('includedir'),
  'FORTRAN_FOLDER': fortran_folder,
  'VERSION': meson.project_version(),
}
foreach name : ['boris-config.cmake', 'boris-config-version.cmake']
  configure_file(input: name + '.in', output: name, configuration: cmake_values, format: 'cmake@',
    install_dir: cmake_folder)
endforeach
