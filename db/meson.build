sources += files(
  'accounts.c', 'outbox.c', 'outbox_events.c', 'result_read.c', 'result_store.c', 'result_write.c',
  'results.c', 'search.c', 'stats.c',
)
subdir('chain')
subdir('core')
subdir('lots')
