sources += files(
  'calibration.c', 'calibration_text.c', 'live.c', 'live_bands.c', 'live_capture.c',
  'live_exposure.c', 'live_freshness.c', 'live_photometry.c', 'live_shots.c', 'live_view.c',
)
