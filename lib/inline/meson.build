inline_header = custom_target('boris_inline.h',
  output: 'boris_inline.h',
  depfile: 'boris_inline.d',
  command: [find_program('python3'), files('make_header.py'), '@OUTPUT@', '@DEPFILE@'],
  install: not get_option('wheel'),
  install_dir: get_option('includedir'),
)
