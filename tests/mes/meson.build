executable('fill_lot', 'fill_lot.c', dependencies: core, link_with: support)
