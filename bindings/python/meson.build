# The package carries its own copy of the library, under a name with no version.
python = import('python').find_installation(pure: false)
install_subdir('libboris', install_dir: python.get_install_dir(), exclude_directories: '__pycache__',
  install_tag: 'python-runtime')
shared_module('boris',
  install: true,
  install_dir: python.get_install_dir() / 'libboris',
  kwargs: boris_link_options,
)
