sources += files(
  'chain.c', 'documents.c', 'merge.c', 'stamp.c', 'verify.c',
)
