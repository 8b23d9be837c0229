sources += files(
  'bands.c', 'blur.c', 'cell_light.c', 'glare.c', 'grid.c', 'hot_sites.c', 'lattice.c',
  'lit_share.c', 'motion.c', 'photometry.c', 'readings.c', 'registration.c', 'sampler.c', 'survey.c',
)
