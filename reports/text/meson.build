sources += files(
  'names.c', 'spc_words.c', 'wording.c',
)
