sources += files(
  'table.c', 'table_csv.c', 'table_file.c',
  'table_xlsx.c', 'table_xlsx_cells.c', 'table_xlsx_number.c',
  'xml_archive.c',
)
