sources += files(
  'folder.c', 'lock_file.c', 'output_file.c', 'part_file.c', 'resource.c',
)
