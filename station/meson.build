libraries = ['libgsf-1', 'libsodium', 'libxml-2.0', 'zlib']
sources += files(
  'db_admin.c', 'doctor.c', 'entry_text.c', 'settings.c', 'station.c',
)
subdir('accounts')
subdir('import')
subdir('inspection')
subdir('lots')
subdir('sockets')
subdir('studies')
