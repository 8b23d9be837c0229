sources += files(
  'clock.c', 'date.c', 'error.c', 'image.c', 'image_file.c', 'json_writer.c', 'number.c',
  'output_file.c', 'quantity.c', 'resource.c', 'sheet.c', 'sheet_csv.c', 'sheet_xlsx.c',
  'sheet_xlsx_cells.c', 'sheet_xlsx_number.c', 'stored_time.c', 'text.c', 'text_words.c',
  'xml_archive.c',
)
subdir('ini')
