sources += files(
  'packing_list.c', 'packing_list_faults.c', 'packing_list_headings.c', 'packing_list_import.c',
  'packing_list_quantity.c',
)
subdir('table')
