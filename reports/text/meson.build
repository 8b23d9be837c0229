sources += files(
  'spc_words.c', 'wording.c',
)
