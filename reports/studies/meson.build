sources += files(
  'endurance_report.c', 'gauge_report.c',
)
