sources += files(
  'controller.c', 'panel.c',
)
