sources += files(
  'causes.c', 'caveats.c', 'defect_kinds.c', 'record.c', 'record_json.c', 'record_read.c',
)
