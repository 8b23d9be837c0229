sources += files(
  'accounts.c',
)
subdir('chain')
subdir('core')
subdir('lots')
subdir('outbox')
subdir('results')
