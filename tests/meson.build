support = static_library('support', run_command(ls, 'support/*.c', check: true).stdout().split(),
  dependencies: core)

# These run under ThreadSanitizer too, as do the pytest cases that are marked "threaded".
threaded_tests = ['test_lots', 'test_mes_sender']
threaded_programs = [cli]

foreach file : run_command(ls, 'unit/test_*.c', check: true).stdout().split()
  name = fs.stem(file)
  program = executable(name, file, dependencies: core, link_with: support)
  test(name, program, suite: name in threaded_tests ? 'threaded' : [],
    protocol: 'tap', timeout: 600, env: {'G_TEST_SRCDIR': meson.project_source_root()})
  if name in threaded_tests
    threaded_programs += program
  endif
endforeach
foreach file : run_command(ls, '*/meson.build', check: true).stdout().split()
  subdir(fs.parent(file))
endforeach

alias_target('threaded', threaded_programs)
