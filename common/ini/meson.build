sources += files(
  'ini.c', 'ini_edit.c', 'ini_path.c', 'ini_values.c',
)
