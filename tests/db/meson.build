foreach name : [
  'test_db', 'test_durability',
]
  unit_tests += {name: files(name + '.c')}
endforeach
