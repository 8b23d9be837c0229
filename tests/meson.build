support = static_library('support', run_command(ls, 'support/*.c', check: true).stdout().split(),
  dependencies: core)
foreach file : run_command(ls, 'unit/test_*.c', check: true).stdout().split()
  name = fs.stem(file)
  test(name, executable(name, file, dependencies: core, link_with: support),
    protocol: 'tap', timeout: 600, env: {'G_TEST_SRCDIR': meson.project_source_root()})
endforeach
foreach file : run_command(ls, '*/meson.build', check: true).stdout().split()
  subdir(fs.parent(file))
endforeach
