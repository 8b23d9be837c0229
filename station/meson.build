sources += files(
  'archive.c', 'bench_trust.c', 'camera_store.c', 'camera_work.c', 'cosmetic.c',
  'delivery_faults.c', 'delivery_headings.c', 'delivery_import.c', 'delivery_list.c',
  'delivery_quantity.c', 'doctor.c', 'endurance.c', 'endurance_log.c', 'endurance_tests.c',
  'endurance_writer.c', 'entry_text.c', 'gauge_import.c', 'gauge_study.c', 'lot_events.c',
  'lot_open.c', 'lot_picks.c', 'lot_policy.c', 'lot_switching.c', 'lot_switching_rules.c',
  'lot_units.c', 'lots.c', 'meter_store.c', 'sampling.c', 'settings.c', 'socket.c',
  'socket_documents.c', 'station.c', 'study_store.c', 'unit_test.c', 'virtual_module.c',
)
subdir('accounts')
