libraries = ['cairo']
subdir('controllers')
subdir('engine')
subdir('optics')
subdir('profile')
subdir('record')
subdir('steps')
