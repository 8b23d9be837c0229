sources += files(
  'catalogue.c', 'controller.c', 'identity.c', 'lit_work.c', 'panel.c', 'power.c', 'profile.c',
  'profile_draft.c', 'profile_tables.c', 'request.c', 'run.c', 'runner.c', 'sequence.c',
  'step_line_scan.c', 'step_meters.c', 'step_patterns.c', 'step_ram.c',
)
subdir('optics')
subdir('record')
