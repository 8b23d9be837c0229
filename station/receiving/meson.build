sources += files(
  'delivery.c', 'labels.c', 'part_numbers.c', 'receive.c', 'scan.c', 'scan_ecia.c', 'scan_fields.c',
  'scan_gs1.c', 'scan_keyboard.c', 'scan_keyed.c',
)
