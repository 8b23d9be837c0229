sources += files(
  'causes.c', 'record.c', 'record_json.c', 'record_read.c',
)
