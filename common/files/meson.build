sources += files(
  'folder.c', 'output_file.c', 'part_file.c', 'resource.c',
)
