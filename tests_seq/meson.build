libraries = ['cairo']
subdir('controllers')
subdir('datasheet')
subdir('engine')
subdir('optics')
subdir('profile')
subdir('record')
subdir('steps')
