sources += files(
  'accounts.c', 'export.c', 'lot.c', 'lot_load.c', 'lot_store.c', 'outbox.c', 'outbox_events.c',
  'result_read.c', 'result_store.c', 'result_write.c', 'results.c', 'sample.c', 'search.c',
  'stats.c', 'switching.c', 'tally.c',
)
subdir('chain')
subdir('core')
