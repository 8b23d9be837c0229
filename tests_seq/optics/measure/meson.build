sources += files(
  'grid.c', 'hot_sites.c', 'lattice.c', 'photometry.c', 'registration.c', 'sampler.c', 'survey.c',
)
