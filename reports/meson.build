sources += files(
  'endurance_report.c', 'export.c', 'gauge_report.c',
)
subdir('charts')
subdir('formats')
subdir('mes')
subdir('pdf')
subdir('stats')
subdir('text')
