#include "tests_seq/datasheet/draft.h"

#include "common/quantity.h"
#include "tests_seq/controllers/controller.h"
#include "tests_seq/datasheet/search.h"
#include "tests_seq/profile/profile.h"

#include <math.h>

#define USUAL_VBAT_V 3.8

typedef struct {
    GString *text;
    const GPtrArray *findings;
    const QcController *controller; /* or NULL */
    const char *section;
} Draft;

static void begin(Draft *draft, const char *section)
{
    draft->section = section;
    g_string_append_printf(draft->text, "\n[%s]\n", section);
}

static void write_source(Draft *draft, const QcFinding *finding)
{
    g_string_append_printf(draft->text, "# Line %u", finding->line);
    if (finding->page)
        g_string_append_printf(draft->text, ", page %u", finding->page);
    g_string_append_printf(draft->text, ": %s\n", finding->source);
    if (finding->by_custom)
        g_string_append(draft->text,
                        "# The text does not show the columns. These are the usual ones.\n");
    if (finding->doubt)
        g_string_append_printf(draft->text, "# Left open: %s\n", finding->doubt);
}

/* Writes what was found for @key. With nothing sure, writes @ours if there is such a thing, or else
 * @example as a comment, if there is one. */
static void write_key(Draft *draft, const char *key, const char *ours, const char *example)
{
    gboolean either = !g_str_equal(draft->section, "absolute maximum"), written = FALSE;
    for (guint i = 0; i < draft->findings->len; i++) {
        const QcFinding *finding = draft->findings->pdata[i];
        if (!g_str_equal(finding->key, key) ||
            !(g_str_equal(finding->section, draft->section) || (either && !*finding->section)))
            continue;
        write_source(draft, finding);
        g_string_append_printf(draft->text, "%s%s = %s\n", finding->doubt ? "# " : "", key,
                               finding->value);
        written |= !finding->doubt;
        example = NULL;
    }
    if (!written && ours)
        g_string_append_printf(draft->text, "%s = %s  # ours, not the datasheet's\n", key, ours);
    else if (example)
        g_string_append_printf(draft->text, "# %s =  (to fill in, as in: %s)\n", key, example);
}

static void write_module(Draft *draft, const char *id)
{
    const QcFinding *width = qc_findings_get(draft->findings, "module", "width");
    const QcController *controller = draft->controller;
    gint64 spare = width && controller && !controller->scans_columns
                       ? controller->ram_columns - g_ascii_strtoll(width->value, NULL, 10)
                       : -1;
    g_autofree char *centred = spare >= 0 ? g_strdup_printf("%d", (int)spare / 2) : NULL;
    begin(draft, "module");
    g_string_append_printf(draft->text, "id = %s\n", id);
    write_key(draft, "maker", NULL, "North Glass");
    write_key(draft, "controller", NULL, "SSD1306");
    write_key(draft, "colour", NULL, "white");
    write_key(draft, "pins", NULL, "30");
    write_key(draft, "width", NULL, "128");
    write_key(draft, "height", NULL, "64");
    write_key(draft, "first_column", centred, "0, or 2 for an SH1106");
    write_key(draft, "pitch_x", NULL, "0.17 mm");
    write_key(draft, "pitch_y", NULL, "0.17 mm");
    write_key(draft, "pixel_x", NULL, "0.15 mm");
    write_key(draft, "pixel_y", NULL, "0.15 mm");
    write_key(draft, "operating", NULL, NULL);
}

static gboolean has_section(const Draft *draft, const char *section)
{
    for (guint i = 0; i < draft->findings->len; i++)
        if (g_str_equal(((QcFinding *)draft->findings->pdata[i])->section, section))
            return TRUE;
    return FALSE;
}

static void write_figures(Draft *draft, const char *section, const char *const *keys)
{
    begin(draft, section);
    for (; *keys; keys++)
        write_key(draft, *keys, g_str_has_suffix(*keys, "_sleep") ? "warn 10 uA" : NULL, NULL);
}

static void write_pump(Draft *draft)
{
    const QcFinding *vbat = qc_findings_get(draft->findings, "pump", "vbat");
    gboolean usual = vbat && isnan(vbat->limit.typ) && vbat->limit.min <= USUAL_VBAT_V &&
                     vbat->limit.max >= USUAL_VBAT_V;
    g_autofree char *volts = qc_quantity_format(USUAL_VBAT_V, "V");
    write_figures(draft, "pump",
                  (const char *[]){ "vbat", "vcc", "ibat", "ibat_sleep", "luminance", NULL });
    write_key(draft, "test_vbat", usual ? volts : NULL, vbat ? NULL : volts);
    write_key(draft, "init", NULL, "the datasheet's code, pasted as it stands");
}

static void write_external(Draft *draft)
{
    write_figures(draft, "external",
                  (const char *[]){ "vcc", "icc", "icc_sleep", "luminance", NULL });
    write_key(draft, "test_vcc", NULL,
              qc_findings_get(draft->findings, "external", "vcc") ? NULL : "9 V");
    write_key(draft, "init", NULL, "the datasheet's code, pasted as it stands");
}

/* Times that every known controller keeps up with. */
static void write_buses(Draft *draft)
{
    static const char serial[] = "cycle = 250 ns\npulse = 100 ns\nsetup = 150 ns\nhold = 150 ns\n";
    static const char parallel[] =
        "cycle = 300 ns\npulse = 120 ns\nsetup = 40 ns\nhold = 20 ns\naccess = 180 ns\n";
    static const char i2c[] =
        "cycle = 2500 ns\npulse = 600 ns\nsetup = 600 ns\nhold = 300 ns\nbus_free = 1300 ns\n";
    static const char *const times[QC_BUS_COUNT] = { serial, serial, i2c, parallel, parallel };
    gboolean any = FALSE;
    g_string_append(draft->text, "\n# The bus times are ours: slow enough for every known "
                                 "controller.\n[timing]\nhalf_speed_below = 2.4 V\n");
    for (guint bus = 0; bus < QC_BUS_COUNT; bus++) {
        g_autofree char *section = g_strconcat("bus ", qc_bus_names[bus], NULL);
        const QcFinding *finding = qc_findings_get(draft->findings, section, "bus");
        if (!finding)
            continue;
        g_string_append_printf(draft->text, "\n[%s]\n", section);
        write_source(draft, finding);
        g_string_append(draft->text, times[bus]);
        any = TRUE;
    }
    for (guint bus = QC_BUS_SPI4; !any && bus <= QC_BUS_I2C; bus += QC_BUS_I2C) {
        g_autofree char *commented = qc_search_replace(times[bus], "(?m)^", "# ");
        g_string_append_printf(draft->text,
                               "\n# Take the # off if the module has this bus.\n# [bus %s]\n%s",
                               qc_bus_names[bus], commented);
    }
}

static void write_supplies(Draft *draft)
{
    gboolean external = has_section(draft, "external"), pump = has_section(draft, "pump");
    if (!pump && !external) {
        pump = !draft->controller || draft->controller->pump.on_bit;
        external = !pump;
    }
    begin(draft, "absolute maximum");
    write_key(draft, "vdd", NULL, "4 V");
    write_key(draft, "vbat", NULL, pump ? "4.5 V" : NULL);
    write_key(draft, "vcc", NULL, external ? "11 V" : NULL);
    write_figures(draft, "both",
                  (const char *[]){ "vdd", "idd", "idd_sleep", "cie_x", "cie_y", NULL });
    write_key(draft, "test_vdd", NULL,
              qc_findings_get(draft->findings, "both", "vdd") ? NULL : "2.8 V");
    if (pump)
        write_pump(draft);
    if (external)
        write_external(draft);
    begin(draft, "power");
    write_key(draft, "vbat_rises", pump ? "after_clear" : NULL, NULL);
}

char *qc_datasheet_draft(const QcDatasheet *sheet, const char *id, GError **error)
{
    if (!qc_profile_id_is_valid(id)) {
        qc_fail(error, QC_ERROR_INPUT,
                "an id has 1 to 64 letters, digits, dots, hyphens or underscores");
        return NULL;
    }
    const QcFinding *controller = qc_findings_get(sheet->findings, "module", "controller");
    g_autofree char *file = g_path_get_basename(sheet->name), *name = qc_search_tidy(file);
    Draft draft = { g_string_new(NULL), sheet->findings,
                    controller ? qc_controller_find(controller->value, NULL) : NULL };
    g_string_printf(
        draft.text,
        "# Drafted from %s. Each figure stands under the line that it was read from.\n\n"
        "# No module is powered until both say \"confirmed\". Hold the absolute maxima, and then "
        "the\n"
        "# ranges and test voltages of the rails, against the datasheet itself.\n"
        "[draft]\nabsolute_maxima = unconfirmed\nrails = unconfirmed\n",
        name);
    write_module(&draft, id);
    write_supplies(&draft);
    write_buses(&draft);
    begin(&draft, "inspection");
    write_key(&draft, "units_per_box", NULL, "810");
    return g_string_free(draft.text, FALSE);
}
