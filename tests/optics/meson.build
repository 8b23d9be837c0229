foreach name : [
  'test_analysis', 'test_camera_calibration', 'test_camera_traits', 'test_factory_floor',
  'test_live',
]
  unit_tests += {name: files(name + '.c')}
endforeach
