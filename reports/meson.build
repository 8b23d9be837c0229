libraries = ['libcurl', 'libgsf-1', 'libqrencode', 'pangocairo', 'xlsxwriter']
sources += files(
  'export.c',
)
subdir('charts')
subdir('formats')
subdir('labels')
subdir('mes')
subdir('pdf')
subdir('stats')
subdir('studies')
subdir('suppliers')
subdir('text')
