test('test_typing', executable('test_typing', 'test_typing.c', '../../ui/typing.c', dependencies: core),
  protocol: 'tap')
