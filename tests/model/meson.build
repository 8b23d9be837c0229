unit_tests += {'test_lot_model': files(
  'actions.c', 'invariants.c', 'lot_rules.c', 'merging.c', 'plant_actions.c', 'plant_checks.c',
  'plant_hub.c', 'test_lot_model.c', 'world.c',
)}
