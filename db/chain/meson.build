sources += files(
  'chain.c', 'documents.c', 'held.c', 'items.c', 'merge.c', 'order.c', 'stamp.c', 'trust.c',
  'verify.c',
)
