# The textbook loops are built by each compiler, with the flags that suit a host's own loop best.
# Only they get -ffast-math: on the link line it would change the floating-point mode.
tunings = {'native': ['-march=native']}
if host_machine.cpu_family() == 'x86_64'
  tunings += {
    'wide': ['-march=native', '-mprefer-vector-width=512'],
    'avx2': ['-march=haswell'],
    'baseline': ['-march=x86-64'],
  }
endif

# A debug build only checks that both sides agree. GCC takes minutes over these loops at -O3.
level = get_option('debug') ? ['-O1'] : ['-O3', '-fopenmp-simd']
builds = []
objects = []
foreach compiler : ['gcc', 'clang']
  program = find_program(compiler)
  foreach tuning, flags : tunings
    build = f'@compiler@_@tuning@'
    defines = ['-DBUILD=' + build, '-DBUILD_NAME="@0@ @1@"'.format(compiler, ' '.join(flags))]
    defines += tuning in ['native', 'wide'] ? [] : [f'-DBUILD_ISA="@tuning@"', '-Wno-unused']
    builds += build
    objects += custom_target(build + '.o',
      input: 'textbook/build.c',
      output: build + '.o',
      depends: inline_header,
      depfile: build + '.d',
      command: [program, level, '-ffast-math', '-fPIC', '-Wno-pass-failed', flags, defines,
        '-I' + meson.project_source_root() / 'include', '-I' + meson.project_build_root() / 'lib/inline',
        '-MD', '-MF', '@DEPFILE@', '-c', '@INPUT@', '-o', '@OUTPUT@'],
    )
  endforeach
endforeach
list = configure_file(input: 'textbook/builds.c.in', output: 'builds.c',
  configuration: {'NAMES': ', '.join(builds), 'ADDRESSES': '&' + ', &'.join(builds)})

bench = executable('boris-bench',
  'main.c', 'job.c', 'race.c', 'report.c', list, objects,
  'rows/accuracy.c', 'rows/advance.c', 'rows/centres.c', 'rows/fields.c', 'rows/gather.c', 'rows/memory.c', 'rows/push.c',
  'rows/equilibrium.c', 'rows/pic.c', 'rows/scaling.c', 'rows/tracing.c',
  dependencies: [boris_dep, m_dep, posix_dep, dependency('gsl')],
)
test('bench-agrees', bench, args: '--smoke', suite: 'bench', timeout: 120)
