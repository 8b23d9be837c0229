foreach name : [
  'test_db', 'test_durability', 'test_merge',
]
  unit_tests += {name: files(name + '.c')}
endforeach
