foreach name : ['test_analysis', 'test_camera_calibration', 'test_camera_traits', 'test_live']
  unit_tests += {name: files(name + '.c')}
endforeach
foreach name : ['test_dirt', 'test_scan_bands', 'test_factory_floor']
  unit_tests += {name: files(name + '.c', 'scene_checks.c')}
endforeach
