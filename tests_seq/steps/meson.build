sources += files(
  'colorimeter.c', 'contact.c', 'currents.c', 'line_scan.c', 'patterns.c', 'power_down.c', 'power_up.c', 'ram.c',
  'sleep_currents.c', 'step_classes.c', 'typed_light.c', 'voltages.c', 'wait.c',
)
subdir('own')
