sources += files(
  'archive.c', 'delivery_faults.c', 'delivery_headings.c', 'delivery_import.c', 'delivery_list.c',
  'delivery_quantity.c', 'doctor.c', 'entry_text.c', 'settings.c', 'station.c',
)
subdir('accounts')
subdir('inspection')
subdir('lots')
subdir('sockets')
subdir('studies')
