foreach name : [
  'test_double_faults', 'test_init_code', 'test_record', 'test_safety', 'test_sequence_run',
]
  unit_tests += {name: files(name + '.c')}
endforeach
