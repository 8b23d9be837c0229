libraries = ['libsodium', 'sqlite3']
sources += files(
  'accounts.c',
  'print_jobs.c',
)
subdir('chain')
subdir('core')
subdir('lots')
subdir('outbox')
subdir('plant')
subdir('results')
