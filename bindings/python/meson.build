# The package carries its own copy of the library, under a name with no version. That is installed
# as a library, not as a module of one Python, so the wheel is tagged for them all.
python = import('python').find_installation(pure: true)
install_subdir('libboris', install_dir: python.get_install_dir(), exclude_directories: '__pycache__',
  install_tag: 'python-runtime')
shared_library('boris', install: true, kwargs: boris_link_options)
