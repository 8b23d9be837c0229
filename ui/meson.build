ui_sources = files(
  'keys.c', 'main.c', 'page.c', 'scanner_keys.c', 'typing.c', 'window.c', 'words.c',
  'model/choices.c', 'model/lot_run_model.c', 'model/preferences.c', 'model/session.c',
  'model/plant_link.c', 'model/sound.c',
  'widgets/class_meter.c', 'widgets/finding_drawing.c', 'widgets/limit_bar.c', 'widgets/mark.c',
  'widgets/paint.c', 'widgets/parts.c', 'widgets/picture.c', 'widgets/record_list.c',
  'widgets/result_view.c', 'widgets/zoom_bin.c',
  'forms/account_forms.c', 'forms/fields.c', 'forms/finding_form.c', 'forms/lot_forms.c',
  'forms/new_lot_forms.c', 'forms/settings_forms.c', 'forms/dialog.c', 'forms/unit_forms.c',
  'office/labels.c', 'office/ncr_forms.c', 'office/plant_page.c', 'office/suppliers_page.c',
  'forms/keys_form.c', 'forms/offline_forms.c',
  'editor/datasheet_form.c', 'editor/editor_pane.c', 'editor/figure_list.c',
  'pages/lot_card.c', 'pages/lots_page.c', 'pages/process_page.c', 'pages/prompt.c',
  'pages/sign_in_page.c', 'pages/socket_tile.c', 'pages/start_page.c', 'pages/test_page.c',
  'pages/training_panel.c', 'pages/unit_card.c',
  'receiving/import_form.c', 'receiving/lot_form.c',
  'setup/records_pane.c', 'setup/trust_facts.c',
  'setup/accounts_pane.c', 'setup/bench_pane.c', 'setup/camera_pane.c', 'setup/mes_pane.c',
  'setup/modules_pane.c', 'setup/setup_page.c', 'setup/subject_bar.c', 'setup/trust_pane.c',
  'setup/first_power_on_form.c',
  'setup/recipes_pane.c', 'forms/recipe_forms.c',
)
ui_sources += gnome.compile_resources('ui-resources', 'ui.gresource.xml', c_name: 'qc_ui')

app = executable('oledqc-ui', ui_sources, install: true, c_pch: 'pch/toolkit.h',
  dependencies: [core, toolkit],
  c_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2', '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  ])

install_data('../data/desktop/org.oledqc.Station.desktop',
  install_dir: get_option('datadir') / 'applications')
install_data('../data/desktop/org.oledqc.Station.svg',
  install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
