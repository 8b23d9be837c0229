sources += files('own_row.c', 'plant_check.c', 'plant_settings.c', 'plant_sync.c')
