sources += files(
  'identity.c', 'lit_work.c', 'power.c', 'request.c', 'run.c', 'runner.c', 'step_line_scan.c',
  'step_meters.c', 'step_patterns.c', 'step_ram.c',
)
subdir('controllers')
subdir('optics')
subdir('profile')
subdir('record')
