sources += files(
  'outbox.c', 'outbox_events.c',
)
