libraries = ['libcurl', 'libgsf-1', 'libqrencode', 'pangocairo', 'xlsxwriter']
sources += files(
  'export.c',
)
subdir('charts')
subdir('formats')
subdir('mes')
subdir('pdf')
subdir('stats')
subdir('studies')
subdir('text')
