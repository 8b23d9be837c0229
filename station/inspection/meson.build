sources += files(
  'inspect_unit.c',
)
