libraries = ['cups', 'libgsf-1', 'libsodium', 'libxml-2.0', 'zlib']
sources += files(
  'db_admin.c', 'doctor.c', 'entry_text.c', 'mes_queue.c', 'records.c', 'settings.c',
  'first_power_on.c', 'settings_save.c', 'station.c', 'worker.c',
)
subdir('accounts')
subdir('editing')
subdir('import')
subdir('inspection')
subdir('lots')
subdir('plant')
subdir('plant_rules')
subdir('printing')
subdir('recipes')
subdir('receiving')
subdir('sockets')
subdir('studies')
subdir('suppliers')
subdir('support')
