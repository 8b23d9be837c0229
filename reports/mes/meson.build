sources += files(
  'curl_session.c', 'dispatch.c', 'drop_folder.c', 'enqueue.c', 'http.c',
  'http_unit_check.c', 'mes_check.c',
  'mes_settings.c', 'mes_url.c', 'secrets.c', 'send_outcome.c', 'sender.c', 'sftp.c', 'transport.c',
)
subdir('amqp')
