sources += files(
  'ipp.c', 'print_queue.c', 'printer_settings.c', 'spooler.c',
)
