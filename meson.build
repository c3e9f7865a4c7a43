project('boris', 'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>=1.0.1',
  default_options: [
    'buildtype=release',
    'c_std=c11',
    'cpp_std=c++17',
    'default_library=both',
    'pkgconfig.relocatable=true',
    'warning_level=3',
  ],
)

cc = meson.get_compiler('c')
m_dep = cc.find_library('m', required: false)
public_include = include_directories('include')

# As a subproject, nothing but the library is built unless the parent asks for it.
wants = {}
foreach part : ['bindings', 'docs', 'tests']
  wants += {part: get_option(part).disable_auto_if(meson.is_subproject())}
endforeach
# The tests use GNU's linker and tools.
wants += {'tests': wants['tests'].disable_auto_if(host_machine.system() != 'linux')}

subdir('lib')
if get_option('wheel')
  subdir('bindings/python')
  subdir_done()
endif
if wants['bindings'].allowed()
  subdir('bindings')
endif
subdir('docs')
if wants['tests'].allowed()
  subdir('tests')
endif
