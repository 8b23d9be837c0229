#include "tests_seq/profile/profile.h"

#include "tests_seq/controllers/init_list.h"
#include "tests_seq/profile/draft_state.h"
#include "tests_seq/profile/limit_text.h"
#include "tests_seq/profile/profile_ini.h"
#include "tests_seq/profile/profile_tables.h"
#include "tests_seq/profile/search_path.h"
#include "tests_seq/profile/site_plan.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef enum { REAL, COUNT, MICROMETRES } Storage;

/* One number of the file. A fallback of NAN makes the key required. */
typedef struct {
    const char *section, *key, *unit;
    Storage storage;
    gsize offset;
    double min, max, fallback;
} Field;

#define AT(member) G_STRUCT_OFFSET(QcProfile, member)

/* The power delays cannot go under what all the datasheets ask for. */
static const Field fields[] = {
    { "module", "width", "", COUNT, AT(panel.width), 32, QC_MOST_COLUMNS, NAN },
    { "module", "height", "", COUNT, AT(panel.height), 16, QC_MOST_ROWS, NAN },
    { "module", "first_column", "", COUNT, AT(first_column), 0, QC_MOST_COLUMNS, 0 },
    { "module", "pins", "", COUNT, AT(pins), 1, 100, NAN },
    { "module", "pitch_x", "m", REAL, AT(panel.pitch_x_m), 1e-5, 2e-3, NAN },
    { "module", "pitch_y", "m", REAL, AT(panel.pitch_y_m), 1e-5, 2e-3, NAN },
    { "module", "pixel_x", "m", REAL, AT(panel.pixel_x_m), 1e-5, 2e-3, NAN },
    { "module", "pixel_y", "m", REAL, AT(panel.pixel_y_m), 1e-5, 2e-3, NAN },
    { "power", "vdd_settle", "s", REAL, AT(vdd_settle_s), 0.02, 10, 0.02 },
    { "power", "vbat_settle", "s", REAL, AT(vbat_settle_s), 0.1, 10, 0.1 },
    { "power", "reset", "s", REAL, AT(reset_s), 1e-5, 1, 1e-5 },
    { "power", "panel_settle", "s", REAL, AT(panel_settle_s), 0.1, 10, 0.1 },
    { "power", "light_settle", "s", REAL, AT(light_settle_s), 0.1, 10, 0.1 },
    { "power", "pump_off", "s", REAL, AT(pump_off_s), 0, 10, 0 },
    { "power", "discharge", "s", REAL, AT(discharge_s), 0.1, 10, 0.1 },
    { "timing", "half_speed_below", "V", REAL, AT(slow_below_v), 0, 4, 0 },
    { "timing", "holds_from", "V", REAL, AT(least_vdd_v), 0, 4, 0 },
    { "inspection", "units_per_box", "", COUNT, AT(units_per_box), 1, 100000, NAN },
    { "inspection", "trays_per_box", "", COUNT, AT(trays_per_box), 1, 1000, 15 },
    { "inspection", "warranty_months", "", COUNT, AT(warranty_months), 0, 240, 12 },
    { "cosmetic", "chip_along_edge", "m", MICROMETRES, AT(cosmetic.chip_along_um), 0, 0.1, 6e-3 },
    { "cosmetic", "chip_into_glass", "m", MICROMETRES, AT(cosmetic.chip_into_um), 0, 0.1, 1e-3 },
    { "cosmetic", "scratch_ignored_width", "m", MICROMETRES, AT(cosmetic.scratch_ignored_width_um),
      0, 0.1, 1e-4 },
    { "cosmetic", "scratch_length", "m", MICROMETRES, AT(cosmetic.scratch_length_um), 0, 0.1,
      2e-3 },
    { "cosmetic", "scratches_allowed", "", COUNT, AT(cosmetic.scratches_allowed), 0, 100, 1 },
    { "cosmetic", "spot_ignored", "m", MICROMETRES, AT(cosmetic.spot_ignored_um), 0, 0.1, 1e-4 },
    { "cosmetic", "spot", "m", MICROMETRES, AT(cosmetic.spot_um), 0, 0.1, 2.5e-4 },
    { "cosmetic", "spots_allowed", "", COUNT, AT(cosmetic.spots_allowed), 0, 100, 1 },
    { "cosmetic", "bubble", "m", MICROMETRES, AT(cosmetic.bubble_um), 0, 0.1, 5e-4 },
};

static gboolean read_field(QcProfile *profile, QcIni *ini, const Field *field, GError **error)
{
    gpointer member = G_STRUCT_MEMBER_P(profile, field->offset);
    double value = field->fallback;
    if (isnan(value) && !qc_ini_require(ini, field->section, field->key, error))
        return FALSE;
    if (field->storage == COUNT) {
        *(guint *)member = isnan(value) ? 0 : (guint)value;
        return qc_ini_get_uint(ini, field->section, field->key, (guint)field->min,
                               (guint)field->max, member, error);
    }
    if (!qc_ini_get_quantity(ini, field->section, field->key, field->unit, field->min, field->max,
                             &value, error))
        return FALSE;
    if (field->storage == MICROMETRES)
        *(guint *)member = (guint)lround(value * 1e6);
    else
        *(double *)member = value;
    return TRUE;
}

static gboolean read_timing(QcIni *ini, QcBusKind bus, QcBusTiming *timing, GError **error)
{
    static const char *const keys[] = { "cycle", "pulse", "setup", "hold", "access" };
    guint *members[] = { &timing->cycle_ns, &timing->pulse_ns, &timing->setup_ns, &timing->hold_ns,
                         &timing->access_ns };
    g_autofree char *section = g_strconcat("bus ", qc_bus_names[bus], NULL);
    for (guint i = 0; i < (bus >= QC_BUS_I2C ? 5 : 4); i++) {
        const char *key = bus == QC_BUS_I2C && i == 4 ? "bus_free" : keys[i];
        double seconds = 0;
        if (!qc_ini_require(ini, section, key, error) ||
            !qc_ini_get_quantity(ini, section, key, "s", 1e-9, 2e-5, &seconds, error))
            return FALSE;
        *members[i] = (guint)lround(seconds * 1e9);
    }
    return TRUE;
}

/* A module has the buses for which its file has a section. */
static gboolean read_buses(QcProfile *profile, QcIni *ini, GError **error)
{
    for (guint bus = 0; bus < QC_BUS_COUNT; bus++) {
        g_autofree char *section = g_strconcat("bus ", qc_bus_names[bus], NULL);
        if (!qc_ini_has(ini, section, NULL))
            continue;
        profile->buses |= 1U << bus;
        if (!read_timing(ini, bus, &profile->timing[bus], error))
            return FALSE;
    }
    return profile->buses || qc_ini_fail(ini, "module", NULL, error,
                                         _("there is no bus: add a section such as [bus spi4]"));
}

static gboolean read_controller(QcProfile *profile, QcIni *ini, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!qc_ini_require(ini, "module", "controller", error))
        return FALSE;
    profile->controller = qc_controller_find(qc_ini_get(ini, "module", "controller"), &cause);
    return profile->controller ||
           qc_ini_fail(ini, "module", "controller", error, "controller: %s", cause->message);
}

static gboolean read_identity(QcProfile *profile, QcIni *ini, GError **error)
{
    static const char *const colours[] = { "white", "blue",        "yellow", "green",
                                           "red",   "yellow/blue", NULL };
    guint colour = 0;
    if (!qc_ini_require(ini, "module", "id", error) || !read_controller(profile, ini, error) ||
        !qc_ini_get_choice(ini, "module", "colour", colours, &colour, error))
        return FALSE;
    const char *maker = qc_ini_get(ini, "module", "maker");
    profile->id = g_strdup(qc_ini_get(ini, "module", "id"));
    profile->maker = g_strdup(maker ? maker : "");
    profile->colour = g_strdup(colours[colour]);
    if (!qc_profile_id_is_valid(profile->id))
        return qc_ini_fail(ini, "module", "id", error,
                           _("an id has 1 to 64 letters, digits, dots, hyphens or underscores"));
    return qc_ini_get_bool(ini, "module", "upside_down", &profile->upside_down, error);
}

gboolean qc_profile_id_is_valid(const char *id)
{
    return g_regex_match_simple("^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$", id, G_REGEX_DOLLAR_ENDONLY, 0);
}

static gboolean check_geometry(const QcProfile *profile, QcIni *ini, GError **error)
{
    const QcPanelSpec *panel = &profile->panel;
    if (panel->height % 8 != 0)
        return qc_ini_fail(ini, "module", "height", error, _("the height must be a multiple of 8"));
    if (panel->height > 8 * profile->controller->ram_pages)
        return qc_ini_fail(ini, "module", "height", error, _("the height is past the %s's %u rows"),
                           profile->controller->name, 8 * profile->controller->ram_pages);
    if (profile->first_column + panel->width > profile->controller->ram_columns)
        return qc_ini_fail(ini, "module", "first_column", error,
                           _("first_column plus width is past the %s's %u columns"),
                           profile->controller->name, profile->controller->ram_columns);
    if (panel->pixel_x_m > panel->pitch_x_m || panel->pixel_y_m > panel->pitch_y_m)
        return qc_ini_fail(ini, "module", "pixel_x", error,
                           _("a pixel cannot be larger than its pitch"));
    return TRUE;
}

static gboolean read_aql(QcIni *ini, const char *key, double percent, char **aql, GError **error)
{
    static const char *const columns[] = { "0.010", "0.015", "0.025", "0.040", "0.065", "0.10",
                                           "0.15",  "0.25",  "0.40",  "0.65",  "1.0",   "1.5",
                                           "2.5",   "4.0",   "6.5",   "10" };
    if (!qc_ini_get_quantity(ini, "inspection", key, "", 0, 100, &percent, error))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++)
        if (g_ascii_strtod(columns[i], NULL) == percent)
            *aql = g_strdup(columns[i]);
    return *aql || qc_ini_fail(ini, "inspection", key, error,
                               _("%s is not a column of the sampling tables"), key);
}

static gboolean read_inspection(QcProfile *profile, QcIni *ini, GError **error)
{
    static const char *const levels[] = { "II", "I", "III", "S-1", "S-2", "S-3", "S-4", NULL };
    guint level = 0;
    profile->operating_celsius = (QcLimit){ NAN, NAN, NAN };
    profile->room_celsius = (QcLimit){ 18, 23, 28 };
    profile->room_humidity_percent = (QcLimit){ 40, 55, 70 };
    if (!qc_ini_get_choice(ini, "inspection", "level", levels, &level, error))
        return FALSE;
    profile->level = g_strdup(levels[level]);
    return read_aql(ini, "major_aql", 0.65, &profile->major_aql, error) &&
           read_aql(ini, "minor_aql", 1.0, &profile->minor_aql, error) &&
           qc_profile_read_limit(ini, "module", "operating", "degC", &profile->operating_celsius,
                                 error) &&
           qc_profile_read_limit(ini, "inspection", "room", "degC", &profile->room_celsius,
                                 error) &&
           qc_profile_read_limit(ini, "inspection", "humidity", "%",
                                 &profile->room_humidity_percent, error);
}

static GStrv read_errata(QcIni *ini)
{
    g_autoptr(GStrvBuilder) errata = g_strv_builder_new();
    qc_ini_get(ini, "errata", "note"); /* an empty section is no error */
    for (const char *const *key = qc_ini_keys(ini, "errata"); key && *key; key++)
        g_strv_builder_add(errata, qc_ini_get(ini, "errata", *key));
    return g_strv_builder_end(errata);
}

/* Commas and semicolons part the names. A blank does so only between two whole numbers, since a
 * name may have blanks in it. */
static GStrv read_part_numbers(QcIni *ini)
{
    const char *text = qc_ini_get(ini, "module", "part_numbers");
    g_auto(GStrv) items = g_regex_split_simple("\\s*[,;，；、]\\s*", text ? text : "", 0, 0);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (char **item = items; *item; item++) {
        gboolean several = g_regex_match_simple("^(?:(?=\\S*\\d)\\S{6,}+ *+)++$", *item, 0, 0);
        g_auto(GStrv) words = g_strsplit(*item, " ", several ? -1 : 1);
        for (char **word = words; *word; word++)
            if (**word)
                g_strv_builder_add(names, *word);
    }
    return g_strv_builder_end(names);
}

QcProfile *qc_profile_read(QcIni *ini, GError **error)
{
    static const char *const rises[] = { "after_clear", "with_vdd", NULL };
    g_autoptr(QcProfile) profile = g_new0(QcProfile, 1);
    profile->source = g_strdup(qc_ini_name(ini));
    profile->text = g_strdup(qc_ini_text(ini));
    profile->guessed_encoding = g_strdup(qc_ini_guessed_encoding(ini));
    profile->errata = read_errata(ini);
    profile->part_numbers = read_part_numbers(ini);
    if (!qc_draft_check(ini, error) || !read_identity(profile, ini, error))
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
        if (!read_field(profile, ini, &fields[i], error))
            return NULL;
    if (!qc_panel_spec_read(ini, strchr(profile->colour, '/') != NULL, &profile->panel, error))
        return NULL;
    guint with_vdd = 0;
    if (!check_geometry(profile, ini, error) ||
        (qc_ini_has(ini, "pump", NULL) && !qc_ini_require(ini, "power", "vbat_rises", error)) ||
        !qc_ini_get_choice(ini, "power", "vbat_rises", rises, &with_vdd, error) ||
        !read_buses(profile, ini, error) || !qc_profile_read_tables(profile, ini, error) ||
        !read_inspection(profile, ini, error) || !qc_carrier_read(&profile->carrier, ini, error) ||
        !qc_site_plan_check(ini, error) || !qc_ini_check_unknown(ini, error))
        return NULL;
    profile->vbat_with_vdd = (gboolean)with_vdd;
    return g_steal_pointer(&profile);
}

QcProfile *qc_profile_load(const char *id_or_path, const char *encoding, GError **error)
{
    g_autoptr(QcIni) ini = qc_profile_ini_open(id_or_path, encoding, error);
    return ini ? qc_profile_read(ini, error) : NULL;
}

QcProfile *qc_profile_parse(const char *name, const char *utf8, GError **error)
{
    g_autoptr(QcIni) ini = qc_profile_ini_parse(name, utf8, error);
    return ini ? qc_profile_read(ini, error) : NULL;
}

void qc_profile_free(QcProfile *profile)
{
    if (!profile)
        return;
    char *strings[] = { profile->id,     profile->maker,     profile->colour,
                        profile->source, profile->text,      profile->guessed_encoding,
                        profile->level,  profile->major_aql, profile->minor_aql };
    for (gsize i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
    for (guint supply = 0; supply < QC_SUPPLY_COUNT; supply++) {
        g_clear_pointer(&profile->modes[supply].init, g_bytes_unref);
        g_clear_pointer(&profile->modes[supply].init_list, qc_init_list_free);
        g_free(profile->modes[supply].adapter);
    }
    g_strfreev(profile->errata);
    g_strfreev(profile->part_numbers);
    g_free(profile);
}

GStrv qc_profile_list(void)
{
    return qc_catalogue_list("modules");
}

QcBusKind qc_profile_usual_bus(const QcProfile *profile)
{
    return g_bit_nth_lsf(profile->buses, -1);
}

gboolean qc_profile_offers(const QcProfile *profile, QcSupply supply)
{
    return profile->modes[supply].init != NULL;
}

gboolean qc_profile_check_use(const QcProfile *profile, QcBusKind bus, QcSupply supply,
                              GError **error)
{
    if (!qc_profile_offers(profile, supply))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("the supply %s is not offered by %s; it has only %s"),
                       qc_supply_names[supply], profile->id,
                       qc_supply_names[qc_profile_usual_supply(profile)]);
    if (profile->buses & 1U << bus)
        return TRUE;
    g_autoptr(GString) buses = g_string_new(NULL);
    for (guint other = 0; other < QC_BUS_COUNT; other++)
        if (profile->buses & 1U << other)
            g_string_append_printf(buses, "%s%s", buses->len ? ", " : "", qc_bus_names[other]);
    return qc_fail(error, QC_ERROR_REFUSED, _("%s has no %s bus; it has %s"), profile->id,
                   qc_bus_names[bus], buses->str);
}

QcSupply qc_profile_usual_supply(const QcProfile *profile)
{
    return qc_profile_offers(profile, QC_SUPPLY_PUMP) ? QC_SUPPLY_PUMP : QC_SUPPLY_EXTERNAL;
}

const char *qc_profile_controller_name(const QcProfile *profile)
{
    return profile->controller->name;
}
