#include "station/settings.h"

#include <glib/gi18n.h>

#include "common/ini/ini_path.h"
#include "fixtures/benches/bench_kinds.h"
#include "station/recipes/terms.h"

#define HOUR_S 3600.0
#define DAY_S (24 * HOUR_S)

static void settings_clear(gpointer data)
{
    QcSettings *settings = data;
    for (guint i = 0; i < QC_MAX_SOCKETS; i++) {
        qc_wiring_clear(&settings->sockets[i].wiring);
        g_clear_pointer(&settings->sockets[i].camera, qc_camera_settings_free);
    }
    qc_colorimeter_settings_clear(&settings->colorimeter);
    g_clear_pointer(&settings->lots, qc_lot_policy_free);
    g_clear_pointer(&settings->mes, qc_mes_settings_free);
    g_clear_pointer(&settings->plant, qc_plant_settings_free);
    g_clear_pointer(&settings->company, qc_company_free);
    g_clear_pointer(&settings->printer, qc_printer_settings_free);
    g_clear_pointer(&settings->ini, qc_ini_free);
    g_free(settings->path);
    g_free(settings->name);
    g_free(settings->db_path);
}

QcSettings *qc_settings_ref(QcSettings *settings)
{
    return g_atomic_rc_box_acquire(settings);
}

void qc_settings_unref(QcSettings *settings)
{
    g_atomic_rc_box_release_full(settings, settings_clear);
}

/* Every section but those listed, so that a new kind of hardware is not forgotten. */
static QcTerms *hardware_of(const QcSettings *settings)
{
    static const char *const others[] = { "station", "trust", "lots", "company",
                                          "printer", "plant", "mes",  NULL };
    /* A copy, since reading a key marks it and threads share the original. */
    g_autoptr(QcIni) ini = qc_ini_parse("", qc_ini_text(settings->ini), NULL);
    QcTerms *terms = qc_terms_new();
    for (const char *const *section = qc_ini_sections(ini); *section; section++)
        if (!g_strv_contains(others, *section) && !g_str_has_prefix(*section, "sampling"))
            qc_terms_add_section(terms, "", ini, *section);
    return terms;
}

gboolean qc_settings_same_hardware(const QcSettings *one, const QcSettings *other)
{
    if (one == other)
        return TRUE;
    g_autoptr(QcTerms) first = hardware_of(one), second = hardware_of(other);
    g_autoptr(GArray) differences = qc_terms_compare(first, second);
    return differences->len == 0;
}

gboolean qc_settings_check_bench(const QcSettings *settings, GError **error)
{
    return settings->has_bench ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("this computer has no bench, so it tests nothing (its station file says "
                     "bench = none)"));
}

const QcWiring *qc_settings_wiring(const QcSettings *settings, guint number,
                                   const QcProfile *profile)
{
    const QcSocketSettings *own = &settings->sockets[number - 1];
    return profile->carrier.fitted && own->carrier_wiring.kind ? &own->carrier_wiring
                                                               : &own->wiring;
}

char *qc_settings_default_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "oledqc", "station.ini", NULL);
}

/* A file that describes a bridge means a real one, unless it says otherwise. */
static gboolean read_bench_kind(QcSettings *settings, GError **error)
{
    static const char *const kinds[] = { "real", "virtual", "none", NULL };
    enum { REAL, VIRTUAL, NONE };
    QcIni *ini = settings->ini;
    gboolean simulated = !qc_ini_has(ini, "bridge", NULL) && !qc_ini_has(ini, "fixture", NULL) &&
                         !qc_ini_has(ini, "pins", NULL);
    for (const char *const *section = qc_ini_sections(ini); *section; section++)
        simulated &= !qc_ini_has(ini, *section, "serial");
    guint kind = simulated ? VIRTUAL : REAL;
    if (!qc_ini_get_choice(ini, "station", "bench", kinds, &kind, error))
        return FALSE;
    settings->simulated = kind == VIRTUAL;
    settings->has_bench = kind != NONE;
    return TRUE;
}

static gboolean read_station(QcSettings *settings, GError **error)
{
    static const char *const starts[] = { "key", "scan", "lid", NULL };
    QcIni *ini = settings->ini;
    const char *name = qc_ini_get(ini, "station", "name");
    settings->name = g_strdup(name && *name ? name : g_get_host_name());
    settings->db_path = qc_ini_resolve_path(ini, qc_ini_get(ini, "station", "database"));
    settings->socket_count = 1;
    for (guint number = 2; number <= QC_MAX_SOCKETS; number++) {
        g_autofree char *section = g_strdup_printf("socket %u", number);
        if (qc_ini_has(ini, section, NULL))
            settings->socket_count = number;
    }
    return read_bench_kind(settings, error) &&
           qc_ini_get_uint(ini, "station", "sockets", 1, QC_MAX_SOCKETS, &settings->socket_count,
                           error) &&
           qc_ini_get_choice(ini, "station", "start_on", starts, &settings->start_on, error);
}

static gboolean read_trust(QcSettings *settings, GError **error)
{
    QcIni *ini = settings->ini;
    double guard_percent = 0, drift_percent = 5;
    settings->golden_period_s = 8 * HOUR_S;
    settings->meter_expiry_s = 365 * DAY_S;
    settings->service_insertions = 10000;
    if (!qc_ini_get_quantity(ini, "trust", "guard_band", "%", 0, 40, &guard_percent, error) ||
        !qc_ini_get_quantity(ini, "trust", "golden_drift", "%", 0.1, 50, &drift_percent, error))
        return FALSE;
    settings->guard_band = guard_percent / 100;
    settings->golden_drift = drift_percent / 100;
    return qc_ini_get_quantity(ini, "trust", "golden_period", "s", 1, 31 * DAY_S,
                               &settings->golden_period_s, error) &&
           qc_ini_get_quantity(ini, "trust", "meter_expiry", "s", 1, 3650 * DAY_S,
                               &settings->meter_expiry_s, error) &&
           qc_ini_get_uint(ini, "trust", "service_insertions", 1, G_MAXINT,
                           &settings->service_insertions, error);
}

/* The plain virtual bench has a side light. The fixture has no pin to spare, so it takes the busy
 * lamp's, unless the file has its own ideas about either. */
static void fit_side_light(QcSocketSettings *socket, QcIni *ini)
{
    guint16 *pins = socket->wiring.controls;
    if (qc_ini_has(ini, "pins", "side_light") || qc_ini_has(ini, "pins", "lamp_busy"))
        return;
    socket->carrier_wiring.controls[QC_PIN_SIDE_LIGHT] = pins[QC_PIN_LAMP_BUSY];
    pins[QC_PIN_SIDE_LIGHT] = pins[QC_PIN_LAMP_BUSY];
    pins[QC_PIN_LAMP_BUSY] = 0;
}

static gboolean read_socket(QcSettings *settings, guint index, GError **error)
{
    QcIni *ini = settings->ini;
    QcSocketSettings *socket = &settings->sockets[index];
    g_autofree char *section = g_strdup_printf("socket %u", index + 1);
    const char *shared = qc_ini_get(ini, "bridge", "serial");
    const char *serial = qc_ini_get(ini, section, "serial");
    if (!serial && index == 0)
        serial = shared;
    if (!qc_wiring_read(&socket->wiring, ini, error))
        return FALSE;
    if (index > 0 && !settings->simulated && socket->wiring.kind == &qc_lab_bench)
        return qc_ini_fail(ini, "fixture", "kind", error, _("a lab bench has one socket"));
    if (settings->simulated && !qc_ini_has(ini, "fixture", "kind")) {
        socket->carrier_wiring = *qc_kit_bench.defaults;
        fit_side_light(socket, ini);
    }
    socket->wiring.serial = serial && *serial ? g_strdup(serial) : NULL;
    if (!socket->wiring.serial && settings->socket_count > 1 && !settings->simulated)
        return qc_ini_fail(ini, section, "serial", error,
                           _("with several sockets, [%s] needs the serial of its bridge"), section);
    for (guint earlier = 0; earlier < index; earlier++)
        if (serial && g_strcmp0(serial, settings->sockets[earlier].wiring.serial) == 0)
            return qc_ini_fail(ini, section, "serial", error,
                               _("socket %u already has the bridge %s"), earlier + 1, serial);
    socket->camera = qc_camera_settings_read(ini, section, settings->simulated, error);
    return socket->camera != NULL;
}

static QcSettings *settings_from(QcIni *ini, GError **error)
{
    if (!ini)
        return NULL;
    g_autoptr(QcSettings) settings = g_atomic_rc_box_new0(QcSettings);
    settings->ini = ini;
    if (!read_station(settings, error) || !read_trust(settings, error) ||
        !qc_colorimeter_settings_read(&settings->colorimeter, ini, settings->simulated, error))
        return NULL;
    for (guint i = 0; i < settings->socket_count; i++)
        if (!read_socket(settings, i, error))
            return NULL;
    settings->lots = qc_lot_policy_read(ini, error);
    settings->mes = settings->lots ? qc_mes_settings_read(ini, error) : NULL;
    if (settings->mes)
        qc_mes_settings_identify(settings->mes, settings->name, settings->simulated,
                                 !settings->sockets[0].wiring.has_meters);
    settings->plant = settings->mes ? qc_plant_settings_read(ini, error) : NULL;
    settings->company = settings->plant ? qc_company_read(ini, error) : NULL;
    settings->printer = settings->company ? qc_printer_settings_read(ini, error) : NULL;
    return settings->printer && qc_ini_check_unknown(ini, error) ? g_steal_pointer(&settings)
                                                                 : NULL;
}

QcSettings *qc_settings_parse(const char *name, const char *utf8, GError **error)
{
    return settings_from(qc_ini_parse(name, utf8, error), error);
}

QcSettings *qc_settings_load(const char *path, const char *encoding, GError **error)
{
    g_autofree char *usual = qc_settings_default_path();
    const char *named = g_getenv("OLEDQC_STATION");
    if (!path && named && *named)
        path = named;
    if (!path && g_file_test(usual, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK))
        path = usual;
    if (!path)
        return qc_settings_parse("the virtual bench", "", error);
    QcSettings *settings = settings_from(qc_ini_load(path, encoding, error), error);
    if (settings)
        settings->path = g_strdup(path);
    return settings;
}
