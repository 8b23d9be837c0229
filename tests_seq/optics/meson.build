sources += files(
  'analysis.c', 'linear_system.c', 'panel_spec.c', 'patterns.c', 'picture_folder.c', 'plane.c',
  'refusal.c',
)
subdir('capture')
subdir('defects')
subdir('glass')
subdir('measure')
subdir('photo')
subdir('scan')
