sources += files(
  'result_read.c', 'result_store.c', 'result_write.c', 'results.c', 'search.c', 'search_filter.c', 'stats.c',
  'stored_record.c',
)
