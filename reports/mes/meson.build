sources += files(
  'dispatch.c', 'drop_folder.c', 'enqueue.c', 'mes_check.c', 'mes_settings.c', 'secrets.c',
  'send_outcome.c', 'sender.c', 'transport.c',
)
