libraries = ['libjpeg', 'libpng', 'uchardet']
sources += files(
  'clock.c', 'date.c', 'error.c', 'image.c', 'image_file.c', 'json_writer.c', 'number.c',
  'output_file.c', 'quantity.c', 'resource.c', 'stored_time.c', 'text.c', 'text_words.c',
)
subdir('ini')
sources += shipped_data
