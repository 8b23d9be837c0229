foreach name : [
  'test_accounts', 'test_cosmetic', 'test_lot_run', 'test_lots',
  'test_packing_list', 'test_plant_rules', 'test_recipes', 'test_sampling', 'test_scan', 'test_suppliers', 'test_switching', 'test_table',
  'test_units',
]
  unit_tests += {name: files(name + '.c')}
endforeach
