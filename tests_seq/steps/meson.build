sources += files(
  'step_line_scan.c', 'step_meters.c', 'step_patterns.c', 'step_ram.c',
)
