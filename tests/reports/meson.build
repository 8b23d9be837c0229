foreach name : [
  'test_cfx', 'test_charts', 'test_mes_rules', 'test_mes_sender', 'test_spc_words',
  'test_statistics',
]
  unit_tests += {name: files(name + '.c')}
endforeach
