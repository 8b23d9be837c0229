sources += files(
  'accounts.c', 'outbox.c', 'outbox_events.c',
)
subdir('chain')
subdir('core')
subdir('lots')
subdir('results')
