sources += files(
  'backdrop.c', 'find_marks.c', 'glass_mark.c', 'line_ends.c', 'mark_size.c', 'shadow_fit.c',
)
