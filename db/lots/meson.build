sources += files(
  'lot.c', 'lot_columns.c', 'lot_load.c', 'lot_store.c', 'near_serial.c', 'nonconformance.c',
  'plant_figures.c', 'references.c', 'sample.c', 'shared.c', 'switching.c', 'tally.c',
  'tally_arrivals.c', 'units.c',
)
