project('oledqc', 'c', version: '0.1.0', license: 'MIT', meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'werror=true', 'buildtype=debugoptimized'])

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE', '-DQC_VERSION="@0@"'.format(meson.project_version()),
  '-DGETTEXT_PACKAGE="oledqc"', '-DG_LOG_DOMAIN="oledqc"',
  '-Wno-unused-parameter', '-Wno-missing-field-initializers', '-Wshadow', '-Wformat=2',
  '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wwrite-strings', '-Wundef', '-Wvla',
  '-Wpointer-arith', '-Wimplicit-fallthrough',
  language: 'c')

deps = [cc.find_library('m'), dependency('threads')]
foreach name : ['gio-unix-2.0', 'json-glib-1.0', 'libftdi1', 'libusb-1.0', 'sqlite3', 'libcurl', 'libpng',
                'libjpeg', 'gstreamer-app-1.0', 'gstreamer-video-1.0', 'pangocairo', 'xlsxwriter',
                'libxml-2.0', 'libgsf-1', 'uchardet', 'libsodium', 'libqrencode', 'zlib']
  deps += dependency(name, include_type: 'system')
endforeach

root = include_directories('.')
gnome = import('gnome')

sources = []
foreach folder : ['common', 'fixtures', 'tests_seq', 'db', 'reports', 'station', 'data']
  subdir(folder)
endforeach

core_library = static_library('oledqc', sources, dependencies: deps, include_directories: root, pic: true)
# A sanitizer finds its hooks only in the program itself, so they are linked whole.
sanitizer_hooks = []
if get_option('b_sanitize') != 'none'
  sanitizer_hooks = static_library('sanitizer_hooks',
    get_option('b_sanitize') == 'thread' ? 'tests/sanitizers/glib_sync.c' : 'tests/sanitizers/leaks.c',
    dependencies: deps)
endif
core = declare_dependency(link_with: core_library, link_whole: sanitizer_hooks, dependencies: deps,
  include_directories: root)

subdir('station/cli')
cli = executable('oledqc', cli_files, dependencies: core, install: true)
subdir('ui')
subdir('po')

# Both programs are found at the top of the build folder.
custom_target(output: 'oledqc-ui', command: ['ln', '-sf', 'ui/oledqc-ui', '@OUTPUT@'],
  build_by_default: true)

subdir('packaging')
if get_option('tests')
  subdir('tests')
  if get_option('benchmarks')
    subdir('benchmarks')
  endif
endif
