foreach name : [
  'test_date', 'test_image_file', 'test_ini', 'test_part_file', 'test_phrase', 'test_quantity',
  'test_stored_time', 'test_text',
]
  unit_tests += {name: files(name + '.c')}
endforeach
