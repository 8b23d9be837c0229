sources += files(
  'record.c', 'record_json.c',
)
