foreach name : [
  'test_db', 'test_durability', 'test_merge', 'test_search',
]
  unit_tests += {name: files(name + '.c')}
endforeach
shared_module('share_shim', 'share_shim.c', name_prefix: '', override_options: ['b_sanitize=none'])
