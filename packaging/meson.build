# What is installed besides the programs, their translations, desktop file and icon.
share = get_option('datadir')
docs = share / 'doc/oledqc'

install_data('../data/udev/60-oledqc.rules', install_dir: 'lib/udev/rules.d')
install_data('oledqc.bash', rename: 'oledqc', install_dir: share / 'bash-completion/completions')

# User units, as the database and the station file belong to the station's user.
foreach unit : ['oledqc-sync', 'oledqc-plant']
  configure_file(input: unit + '.service.in', output: unit + '.service',
    configuration: {'bindir': get_option('prefix') / get_option('bindir')},
    install_dir: 'lib/systemd/user')
  install_data(unit + '.timer', install_dir: 'lib/systemd/user')
endforeach

custom_target(output: 'oledqc.1', input: ['man_page.py', 'oledqc.1.in'], capture: true,
  command: [find_program('python3'), '@INPUT@', cli, meson.project_version()],
  install: true, install_dir: get_option('mandir') / 'man1')
if with_app
  install_data('../data/desktop/org.oledqc.Station.metainfo.xml', install_dir: share / 'metainfo')
  install_man(configure_file(input: 'oledqc-ui.1.in', output: 'oledqc-ui.1',
    configuration: {'VERSION': meson.project_version()}))
endif

foreach folder : ['stations', 'modules', 'sequences']
  install_subdir('../data' / folder, install_dir: share / 'oledqc')
endforeach
install_subdir('../data/schema/json', strip_directory: true, install_dir: share / 'oledqc/schema')
install_subdir('../docs', strip_directory: true, install_dir: docs)
install_subdir('../examples', exclude_directories: '__pycache__', install_dir: docs)
