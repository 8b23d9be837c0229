sources += files(
  'context.c', 'identity.c', 'power.c', 'request.c', 'runner.c', 'soak.c',
)
