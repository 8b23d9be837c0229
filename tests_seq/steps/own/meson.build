sources += files('ask.c', 'child.c', 'command.c', 'own_limits.c', 'program.c')
