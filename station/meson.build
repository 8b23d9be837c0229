sources += files(
  'archive.c', 'delivery_faults.c', 'delivery_headings.c', 'delivery_import.c', 'delivery_list.c',
  'delivery_quantity.c', 'doctor.c', 'endurance.c', 'endurance_log.c', 'endurance_tests.c',
  'endurance_writer.c', 'entry_text.c', 'gauge_import.c', 'gauge_study.c', 'settings.c',
  'station.c', 'study_store.c',
)
subdir('accounts')
subdir('inspection')
subdir('lots')
subdir('sockets')
