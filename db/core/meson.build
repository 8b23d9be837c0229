sources += files(
  'backup.c', 'connection.c', 'db.c', 'file_watch.c', 'migrate.c', 'share.c', 'statement.c',
  'transaction.c',
)
