sources += files(
  'bench_trust.c', 'camera_setup.c', 'camera_store.c', 'meter_store.c', 'socket.c',
  'socket_documents.c', 'virtual_module.c',
)
