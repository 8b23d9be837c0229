sources += files(
  'band_fit.c', 'band_runs.c', 'band_votes.c', 'bands.c', 'blur.c', 'cell_light.c', 'glare.c', 'grid.c', 'hot_sites.c', 'lattice.c',
  'lit_share.c', 'motion.c', 'photometry.c', 'readings.c', 'registration.c', 'sampler.c', 'survey.c',
)
