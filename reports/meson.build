sources += files(
  'endurance_report.c', 'export.c', 'gauge_report.c', 'process_words.c', 'wording.c',
)
subdir('charts')
subdir('formats')
subdir('mes')
subdir('pdf')
subdir('stats')
