sources += files(
  'delivery.c', 'drop_folder.c', 'endurance_report.c', 'export.c', 'gauge_report.c', 'mes_check.c',
  'mes_settings.c', 'outbox.c', 'process_words.c', 'secrets.c', 'send_outcome.c', 'sender.c',
  'transport.c', 'wording.c',
)
subdir('charts')
subdir('formats')
subdir('pdf')
subdir('stats')
