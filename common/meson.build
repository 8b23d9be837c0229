libraries = ['libjpeg', 'libpng', 'uchardet']
sources += files(
  'child_environment.c', 'clock.c', 'date.c', 'error.c', 'json_reader.c', 'json_writer.c',
  'language.c', 'number.c', 'phrase.c', 'quantity.c', 'redact.c', 'stored_time.c', 'text.c',
  'text_words.c',
)
subdir('files')
subdir('image')
subdir('ini')
sources += shipped_data
sources += configure_file(output: 'locale_dir.h',
  configuration: { 'QC_LOCALE_DIR': '"@0@"'.format(get_option('prefix') / get_option('localedir')) })
