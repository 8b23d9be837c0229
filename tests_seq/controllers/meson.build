sources += files(
  'controller.c', 'init_code.c', 'init_list.c', 'init_tokens.c', 'init_words.c', 'paged_ram.c',
  'panel.c',
)
