sources += files(
  'accounts.c', 'pin.c',
)
