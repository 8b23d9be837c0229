support_files = files(
  'support/camera_rig.c', 'support/flawed_panel.c', 'support/lot_rig.c', 'support/made_up_unit.c',
  'support/paths.c', 'support/raw_host.c', 'support/scene.c', 'support/scene_render.c',
  'support/station_rig.c', 'support/workbook.c',
)
support = static_library('support', support_files, dependencies: core)

unit_tests = [
  'test_accounts', 'test_analysis', 'test_camera_calibration', 'test_camera_controls',
  'test_camera_gst', 'test_charts', 'test_cosmetic', 'test_date', 'test_db', 'test_delivery_list',
  'test_drivers', 'test_durability', 'test_image_file', 'test_ini', 'test_live', 'test_lots',
  'test_mes_rules', 'test_mes_sender', 'test_quantity', 'test_record', 'test_safety',
  'test_sampling', 'test_sequence_run', 'test_sheet', 'test_statistics', 'test_stored_time',
  'test_switching', 'test_text', 'test_virtual_bench', 'test_virtual_strictness',
]

# These run under ThreadSanitizer too, as do the pytest cases that are marked "threaded".
threaded_tests = ['test_lots', 'test_mes_sender']
threaded_programs = [cli, app]

foreach name : unit_tests
  program = executable(name, 'unit' / name + '.c', dependencies: core, link_with: support)
  test(name, program, suite: name in threaded_tests ? 'threaded' : [],
    protocol: 'tap', timeout: 600, env: {'G_TEST_SRCDIR': meson.project_source_root()})
  if name in threaded_tests
    threaded_programs += program
  endif
endforeach
foreach folder : ['fuzz', 'mes', 'sanitizers', 'ui', 'usb_shim']
  subdir(folder)
endforeach

alias_target('threaded', threaded_programs)
