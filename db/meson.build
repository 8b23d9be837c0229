sources += files(
  'accounts.c', 'chain.c', 'documents.c', 'export.c', 'lot.c', 'lot_load.c', 'lot_store.c',
  'merge.c', 'outbox.c', 'outbox_events.c', 'result_read.c', 'result_store.c', 'result_write.c',
  'results.c', 'sample.c', 'search.c', 'stamp.c', 'stats.c', 'switching.c', 'tally.c', 'verify.c',
)
subdir('core')
