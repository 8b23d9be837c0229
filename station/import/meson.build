sources += files(
  'packing_list.c', 'packing_list_amount.c', 'packing_list_cells.c', 'packing_list_choices.c',
  'packing_list_columns.c', 'packing_list_faults.c', 'packing_list_headings.c',
  'packing_list_import.c', 'packing_list_layout.c', 'packing_list_quantity.c',
  'packing_list_sums.c',
)
subdir('table')
