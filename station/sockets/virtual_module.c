#include "station/sockets/virtual_module.h"

static QcVirtualFigure figure_of(const QcSupplyMode *mode, QcFigure figure)
{
    const QcLimit *limit = &mode->limits[figure];
    return (QcVirtualFigure){ limit->min, limit->typ, limit->max };
}

static QcVirtualMode mode_of(const QcProfile *profile, QcSupply supply)
{
    const QcSupplyMode *mode = &profile->modes[supply];
    gboolean pumped = supply == QC_SUPPLY_PUMP;
    return (QcVirtualMode){
        .vdd_v = mode->vdd_v,
        .panel_v = mode->panel_v,
        .panel_a = figure_of(mode, pumped ? QC_FIGURE_IBAT : QC_FIGURE_ICC),
        .panel_sleep_a = figure_of(mode, pumped ? QC_FIGURE_IBAT_SLEEP : QC_FIGURE_ICC_SLEEP),
        .pump_v = pumped ? figure_of(mode, QC_FIGURE_VCC) : (QcVirtualFigure){ 0 },
        .luminance = figure_of(mode, QC_FIGURE_LUMINANCE),
        .init = mode->init ? g_bytes_get_data(mode->init, NULL) : NULL,
        .init_length = mode->init ? g_bytes_get_size(mode->init) : 0,
        .adapter_id = mode->adapter_id,
    };
}

QcVirtualModule qc_virtual_module_of(const QcProfile *profile)
{
    /* The bench's own figures, where it has them, so that a slip in a profile shows. */
    const QcVirtualModule *known = qc_virtual_module_find(profile->id);
    if (known)
        return *known;
    const QcSupplyMode *either = &profile->modes[qc_profile_usual_supply(profile)];
    const QcPanelSpec *panel = &profile->panel;
    return (QcVirtualModule){
        .id = profile->id,
        .controller = qc_profile_controller_name(profile),
        .colour = g_str_has_suffix(profile->colour, "blue") ? "blue" : "white",
        .width = panel->width,
        .height = panel->height,
        .first_column = profile->first_column,
        .pitch_x_m = panel->pitch_x_m,
        .pitch_y_m = panel->pitch_y_m,
        .pixel_x_m = panel->pixel_x_m,
        .pixel_y_m = panel->pixel_y_m,
        .split_row = panel->split_row,
        .split_gap = (guint)(panel->split_gap + 0.5),
        .buses = profile->buses,
        .upside_down = profile->upside_down,
        .vbat_after_clear = !profile->vbat_with_vdd,
        .max_vdd_v = profile->max_vdd_v,
        .max_vbat_v = profile->max_vbat_v,
        .max_vcc_v = profile->max_vcc_v,
        .idd_a = figure_of(either, QC_FIGURE_IDD),
        .idd_sleep_a = figure_of(either, QC_FIGURE_IDD_SLEEP),
        .cie_x = figure_of(either, QC_FIGURE_CIE_X),
        .cie_y = figure_of(either, QC_FIGURE_CIE_Y),
        .pump = mode_of(profile, QC_SUPPLY_PUMP),
        .external = mode_of(profile, QC_SUPPLY_EXTERNAL),
    };
}
