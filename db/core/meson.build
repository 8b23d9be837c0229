sources += files(
  'backup.c', 'db.c', 'migrate.c', 'statement.c', 'transaction.c',
)
