sources += files(
  'context.c', 'identity.c', 'light.c', 'metering.c', 'power.c', 'question.c', 'request.c',
  'runner.c', 'side_light.c', 'soak.c',
)
