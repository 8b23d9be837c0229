sources += files(
  'analysis.c', 'linear_system.c', 'patterns.c', 'plane.c', 'refusal.c',
)
subdir('capture')
subdir('defects')
subdir('measure')
subdir('photo')
