sources += files('band_fit.c', 'band_runs.c', 'band_votes.c')
