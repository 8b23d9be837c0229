sources += files(
  'endurance.c', 'endurance_log.c', 'endurance_tests.c', 'gauge_import.c',
  'gauge_study.c',
  'gauge_table.c', 'study_store.c',
)
