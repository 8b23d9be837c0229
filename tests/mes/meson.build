threaded_programs += executable('fill_lot', 'fill_lot.c', dependencies: core, link_with: support)
executable('export_in_locale', 'export_in_locale.c', dependencies: core)
threaded_programs += executable('stay_present', 'stay_present.c', dependencies: core)
