foreach name : [
  'test_accounts', 'test_cosmetic', 'test_lot_run', 'test_lots',
  'test_packing_list', 'test_scan',
  'test_sampling',
  'test_switching', 'test_table',
]
  unit_tests += {name: files(name + '.c')}
endforeach
