sources += files(
  'align.c', 'analysis.c', 'calibration.c', 'calibration_text.c', 'compare.c', 'compare_light.c',
  'diagnosis.c', 'evidence.c', 'find_lines.c', 'find_pixels.c', 'find_zones.c', 'grid.c',
  'hot_sites.c', 'lattice.c', 'linear_system.c', 'live.c', 'live_bands.c', 'live_capture.c',
  'live_exposure.c', 'live_freshness.c', 'live_photometry.c', 'live_shots.c', 'live_view.c',
  'patterns.c', 'photometry.c', 'plane.c', 'refusal.c', 'registration.c', 'sampler.c', 'survey.c',
)
