sources += files(
  'lot.c', 'lot_columns.c', 'lot_load.c', 'lot_store.c', 'near_serial.c', 'nonconformance.c',
  'references.c', 'sample.c', 'switching.c', 'tally.c', 'units.c',
)
