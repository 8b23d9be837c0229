sources += files(
  'camera_setup.c', 'camera_store.c', 'golden_unit.c', 'meter_calibration.c', 'meter_store.c',
  'reference_light.c', 'socket.c', 'socket_documents.c', 'socket_wear.c', 'virtual_lab.c',
  'virtual_module.c',
)
