sources += files(
  'align.c', 'analysis.c', 'compare.c', 'compare_light.c', 'diagnosis.c', 'evidence.c',
  'find_lines.c', 'find_pixels.c', 'find_zones.c', 'linear_system.c', 'patterns.c', 'plane.c',
  'refusal.c',
)
subdir('capture')
subdir('measure')
