project('host', 'c')
executable('host', 'first.c', dependencies: dependency('boris', fallback: 'boris'))
