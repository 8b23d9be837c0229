sources += files(
  'operator_tap.c', 'record.c', 'replay.c', 'support_file.c',
)
