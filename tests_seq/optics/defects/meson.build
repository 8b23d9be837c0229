sources += files(
  'diagnose.c', 'diagnosis.c', 'dirt.c', 'evidence.c', 'find_edges.c', 'find_faint_lines.c',
  'find_lines.c', 'find_patches.c', 'find_pixels.c', 'find_zones.c',
)
