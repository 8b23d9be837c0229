<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/oledqc/Station">
    <file>style.css</file>
    <file>forms/layouts/account.ui</file>
    <file>forms/layouts/choice.ui</file>
    <file>forms/layouts/decide.ui</file>
    <file>forms/layouts/export.ui</file>
    <file>forms/layouts/finding.ui</file>
    <file>forms/layouts/first_power_on.ui</file>
    <file>forms/layouts/import.ui</file>
    <file>forms/layouts/import_preview.ui</file>
    <file>forms/layouts/keys.ui</file>
    <file>forms/layouts/label_queue.ui</file>
    <file>forms/layouts/mes_settings.ui</file>
    <file>forms/layouts/message.ui</file>
    <file>forms/layouts/meter_gain.ui</file>
    <file>forms/layouts/ncr_answer.ui</file>
    <file>forms/layouts/ncr_request.ui</file>
    <file>forms/layouts/offline.ui</file>
    <file>forms/layouts/one_field.ui</file>
    <file>forms/layouts/open_lot.ui</file>
    <file>forms/layouts/reference_light.ui</file>
    <file>forms/layouts/resubmit.ui</file>
    <file>forms/layouts/release.ui</file>
    <file>forms/layouts/room.ui</file>
    <file>forms/layouts/set_aside.ui</file>
    <file>forms/dialog.ui</file>
    <file>forms/layouts/plant_settings.ui</file>
    <file>forms/layouts/station_settings.ui</file>
    <file>office/plant_page.ui</file>
    <file>office/suppliers_page.ui</file>
    <file>pages/lot_card.ui</file>
    <file>pages/lots_page.ui</file>
    <file>pages/process_page.ui</file>
    <file>pages/sign_in_page.ui</file>
    <file>pages/socket_tile.ui</file>
    <file>pages/start_page.ui</file>
    <file>pages/test_page.ui</file>
    <file>pages/training_panel.ui</file>
    <file>pages/unit_card.ui</file>
    <file>forms/layouts/supplier_names.ui</file>
    <file>editor/editor_pane.ui</file>
    <file>forms/layouts/datasheet.ui</file>
    <file>setup/records_pane.ui</file>
    <file>setup/accounts_pane.ui</file>
    <file>setup/bench_pane.ui</file>
    <file>setup/camera_pane.ui</file>
    <file>setup/mes_pane.ui</file>
    <file>setup/modules_pane.ui</file>
    <file>setup/recipes_pane.ui</file>
    <file>setup/setup_page.ui</file>
    <file>setup/subject_bar.ui</file>
    <file>setup/trust_pane.ui</file>
    <file>widgets/class_meter.ui</file>
    <file>widgets/record_list.ui</file>
    <file>widgets/result_view.ui</file>
    <file>window.ui</file>
  </gresource>
  <gresource prefix="/org/oledqc/Station/icons/scalable">
    <file alias="apps/org.oledqc.Station.svg">../data/desktop/org.oledqc.Station.svg</file>
    <file alias="actions/qc-chart-symbolic.svg">icons/qc-chart-symbolic.svg</file>
    <file alias="actions/qc-scan-symbolic.svg">icons/qc-scan-symbolic.svg</file>
  </gresource>
</gresources>
