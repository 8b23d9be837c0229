sources += files(
  'b2mml.c', 'cfx.c', 'cfx_checks.c', 'csv.c', 'data_report.c', 'delivery.c', 'drop_folder.c',
  'endurance_report.c', 'export.c', 'gauge_report.c', 'lot_facts.c', 'mes_check.c',
  'mes_settings.c', 'native_json.c', 'outbox.c', 'process_json.c', 'process_words.c', 'secrets.c',
  'send_outcome.c', 'sender.c', 'spreadsheet.c', 'transport.c', 'unit_table.c', 'wording.c',
  'xlsx.c', 'xml_text.c',
)
subdir('charts')
subdir('pdf')
subdir('stats')
