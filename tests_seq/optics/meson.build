sources += files(
  'align.c', 'analysis.c', 'compare.c', 'compare_light.c', 'diagnosis.c', 'evidence.c',
  'find_lines.c', 'find_pixels.c', 'find_zones.c', 'grid.c', 'hot_sites.c', 'lattice.c',
  'linear_system.c', 'patterns.c', 'photometry.c', 'plane.c', 'refusal.c', 'registration.c',
  'sampler.c', 'survey.c',
)
subdir('capture')
