sources += files(
  'align.c', 'compare.c', 'compare_light.c',
)
