support_files = files(
  'support/camera_rig.c', 'support/flawed_panel.c', 'support/lot_rig.c', 'support/run_rig.c', 'support/made_up_unit.c',
  'support/made_up_bench.c', 'support/lab_rig.c', 'support/paths.c', 'support/raw_host.c', 'support/scene.c',
  'support/station_rig.c', 'support/workbook.c',
)
scene_render = static_library('scene_render', 'support/scene_render.c', dependencies: base,
  override_options: rendering)
support = static_library('support', support_files, dependencies: core, link_whole: scene_render,
  c_pch: '..' / precompiled)

# A test program's name, and its sources.
unit_tests = {}
foreach layer : ['common', 'fixtures', 'tests_seq', 'optics', 'db', 'reports', 'station', 'model']
  subdir(layer)
endforeach

# These run under ThreadSanitizer too, as do the pytest cases that are marked "threaded".
threaded_tests = ['test_lot_run', 'test_lots', 'test_mes_sender']
threaded_programs = programs

foreach name, files : unit_tests
  program = executable(name, files, dependencies: core, link_with: support)
  test(name, program, suite: name in threaded_tests ? 'threaded' : [],
    protocol: 'tap', timeout: 600, env: {'G_TEST_SRCDIR': meson.project_source_root()})
  if name in threaded_tests
    threaded_programs += program
  endif
endforeach
foreach folder : ['fuzz', 'mes', 'sanitizers', 'ui', 'usb_shim', 'kernel']
  subdir(folder)
endforeach

alias_target('threaded', threaded_programs)
