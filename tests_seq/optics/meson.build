sources += files(
  'align.c', 'analysis.c', 'compare.c', 'compare_light.c', 'linear_system.c', 'patterns.c',
  'plane.c', 'refusal.c',
)
subdir('capture')
subdir('defects')
subdir('measure')
