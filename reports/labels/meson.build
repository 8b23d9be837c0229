sources += files(
  'label.c', 'label_drawing.c', 'label_file.c', 'label_zpl.c',
)
