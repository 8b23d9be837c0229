sources += files(
  'accounts.c', 'approvals.c', 'pin.c',
)
