project('oledqc', 'c', version: '0.2.0', license: 'MIT', meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'])

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE', '-DQC_VERSION="@0@"'.format(meson.project_version()),
  '-DGETTEXT_PACKAGE="oledqc"', '-DG_LOG_DOMAIN="oledqc"',
  '-Wno-unused-parameter', '-Wno-missing-field-initializers', '-Wshadow', '-Wformat=2',
  '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wwrite-strings', '-Wundef', '-Wvla',
  '-Wpointer-arith', '-Werror=int-conversion', '-Wimplicit-fallthrough',
  language: 'c')

root = include_directories('.')
gnome = import('gnome')
base = declare_dependency(include_directories: root, dependencies: [
  cc.find_library('m'), dependency('threads'), dependency('gio-unix-2.0', include_type: 'system'),
  dependency('json-glib-1.0', include_type: 'system'),
])
libpq = dependency('libpq', include_type: 'system', required: get_option('plant'))
proton = dependency('libqpid-proton', include_type: 'system', required: get_option('amqp'))
precompiled = 'common/pch/libraries.h'
# For the loops that render simulated pictures. Under a sanitizer they would be ten times slower
# and take much of its run, so they are left out of it. The analysis is not.
rendering = get_option('b_sanitize') == 'none' ? [] : ['b_sanitize=none', 'optimization=2']
subdir('data')

# One library for each layer, lowest first. A layer's folder names its `sources` and the `libraries`
# that it calls, and adds optional ones to `own`. It sees the headers of no other layer's libraries.
below = base
foreach layer : ['common', 'fixtures', 'tests_seq', 'db', 'reports', 'station']
  sources = []
  objects = []
  own = []
  subdir(layer)
  foreach name : libraries
    own += dependency(name, include_type: 'system')
  endforeach
  archive = static_library(layer, sources, objects: objects, dependencies: [base, own], pic: true,
    c_pch: precompiled)
  if get_option('tests') and get_option('b_sanitize') == 'none'
    # Linked whole against the layers below it, so that a call upwards fails the build.
    shared_library('layer_check_' + layer, link_whole: archive, dependencies: [below, own],
      override_options: ['b_lundef=true'])
  endif
  below = declare_dependency(link_with: archive, dependencies: [below, own])
  set_variable(layer + '_layer', below)
endforeach

# A sanitizer finds its hooks only in the program itself, so they are linked whole.
sanitizer_hooks = []
if get_option('b_sanitize') != 'none'
  sanitizer_hooks = static_library('sanitizer_hooks',
    get_option('b_sanitize') == 'thread' ? 'tests/sanitizers/glib_sync.c' : 'tests/sanitizers/leaks.c',
    dependencies: below)
endif
core = declare_dependency(link_whole: sanitizer_hooks, dependencies: below)

subdir('station/cli')
cli = executable('oledqc', cli_files, dependencies: core, install: true, c_pch: precompiled)
toolkit = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system', required: get_option('app')),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system', required: get_option('app')),
]
programs = [cli]
with_app = toolkit[0].found() and toolkit[1].found()
if with_app
  subdir('ui')
  programs += app
  # Both programs are found at the top of the build folder.
  custom_target(output: 'oledqc-ui', command: ['ln', '-sf', 'ui/oledqc-ui', '@OUTPUT@'],
    build_by_default: true)
endif
subdir('po')

subdir('packaging')
if get_option('tests')
  subdir('tests')
  if get_option('benchmarks')
    subdir('benchmarks')
  endif
endif
