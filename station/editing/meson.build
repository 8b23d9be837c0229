sources += files('edited_file.c', 'figure_sheet.c', 'trial.c')
