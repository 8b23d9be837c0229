sources += files(
  'amend_check.c', 'inspect_unit.c', 'lot_details.c', 'lot_run.c', 'offline.c', 'route_check.c',
  'socket_run.c', 'socket_run_observer.c', 'socket_run_unit.c', 'training.c',
)
