if get_option('b_sanitize') != 'none'
  planted = executable('test_planted', 'test_planted.c', dependencies: core, link_with: support)
  test('test_planted', planted, protocol: 'tap', suite: 'threaded')
  threaded_programs += planted
endif
