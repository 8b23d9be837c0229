#include "tests_seq/optics/panel_spec.h"

#include "tests_seq/optics/plane.h"

#define AT(member) G_STRUCT_OFFSET(QcPanelSpec, member)

static const struct {
    const char *key;
    glong offset;
    double min, max, fallback; /* percent */
} shares[] = {
    { "dark_pixel", AT(dark_pixel), 5, 95, 70 },
    { "stuck_pixel", AT(stuck_pixel), 5, 95, 25 },
    { "uniformity", AT(uniformity), 5, 99, 75 },
    { "line_contrast", AT(line_contrast), 5, 100, 14 },
    { "bright_pixel", AT(bright_pixel), 115, 1000, 160 },
    { "glow_pixel", AT(glow_pixel), 5, 95, 12 },
    { "glow_line", AT(glow_line), 2, 95, 6 },
    { "dim_cluster", AT(dim_cluster), 5, 95, 85 },
    { "burn_in", AT(burn_in), 5, 100, 10 },
    { "edge_pixel", AT(edge_pixel), 5, 85, 70 },
};

int qc_panel_colour_zones(const QcPanelSpec *panel, QcColourZone zones[2])
{
    int split = panel->split_row, height = panel->height;
    zones[0] = (QcColourZone){ 0, split > 0 ? split : height };
    zones[1] = (QcColourZone){ split, height - split };
    return split > 0 ? 2 : 1;
}

static gboolean read_limits(QcIni *ini, QcPanelSpec *panel, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(shares); i++) {
        double percent = shares[i].fallback;
        if (!qc_ini_get_quantity(ini, "optics", shares[i].key, "%", shares[i].min, shares[i].max,
                                 &percent, error))
            return FALSE;
        G_STRUCT_MEMBER(double, panel, shares[i].offset) = percent / 100;
    }
    panel->line_pixels = panel->zone_pixels = 8;
    return qc_ini_get_uint(ini, "optics", "line_pixels", 2, 128, &panel->line_pixels, error) &&
           qc_ini_get_uint(ini, "optics", "zone_pixels", 4, 16, &panel->zone_pixels, error);
}

static gboolean read_split(QcIni *ini, gboolean two_colours, QcPanelSpec *panel, GError **error)
{
    static const char *const keys[] = { "split_row", "split_gap" };
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (two_colours && !qc_ini_require(ini, "module", keys[i], error))
            return FALSE;
        if (!two_colours && qc_ini_get(ini, "module", keys[i]))
            return qc_ini_fail(ini, "module", keys[i], error,
                               "%s is for glass of two colours, such as colour = yellow/blue",
                               keys[i]);
    }
    return qc_ini_get_uint(ini, "module", "split_row", QC_LEAST_SIDE, panel->height - QC_LEAST_SIDE,
                           &panel->split_row, error) &&
           qc_ini_get_quantity(ini, "module", "split_gap", "", 0, 4, &panel->split_gap, error);
}

gboolean qc_panel_spec_read(QcIni *ini, gboolean two_colours, QcPanelSpec *panel, GError **error)
{
    return read_limits(ini, panel, error) && read_split(ini, two_colours, panel, error);
}
