sources += files(
  'calibration.c', 'calibration_text.c', 'corrected_camera.c', 'film.c', 'frame_gaps.c', 'glance.c', 'glass_record.c', 'live.c',
  'live_analysis.c', 'live_bands.c', 'live_capture.c', 'live_exposure.c', 'live_freshness.c',
  'live_photometry.c', 'live_shots.c', 'live_view.c', 'shot.c', 'traits.c', 'traits_light.c',
  'traits_timing.c',
)
