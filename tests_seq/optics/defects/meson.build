sources += files(
  'diagnosis.c', 'evidence.c', 'find_lines.c', 'find_pixels.c', 'find_zones.c',
)
