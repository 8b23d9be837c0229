sources += files('overview.c', 'settle.c', 'trust.c')
