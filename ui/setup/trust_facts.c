#include "ui/setup/trust_facts.h"

#include "common/stored_time.h"
#include "reports/text/wording.h"
#include "station/sockets/golden_unit.h"
#include "station/sockets/meter_calibration.h"
#include "station/sockets/socket_documents.h"
#include "ui/model/session.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

typedef struct {
    guint socket;
    char *module;
    QcMeterCalibration meters;
    JsonObject *golden, *check; /* NULL if there is none */
    gint64 meters_us, golden_us, check_us;
    GError *check_due;
} Facts;

static void facts_free(gpointer data)
{
    Facts *facts = data;
    g_clear_pointer(&facts->golden, json_object_unref);
    g_clear_pointer(&facts->check, json_object_unref);
    g_clear_error(&facts->check_due);
    g_free(facts->module);
    g_free(facts);
}

static gboolean read_facts(QcStation *station, gpointer data, GError **error)
{
    Facts *facts = data;
    guint socket = facts->socket;
    if (!qc_golden_require(station, socket, facts->module, &facts->check_due) &&
        !g_error_matches(facts->check_due, QC_ERROR, QC_ERROR_REFUSED))
        g_clear_error(&facts->check_due);
    return qc_meter_calibration_load(station, socket, &facts->meters, error) &&
           qc_meter_calibration_time(station, socket, &facts->meters_us, error) &&
           qc_socket_document_read(station, "golden_unit", socket, facts->module, &facts->golden,
                                   &facts->golden_us, error) &&
           qc_socket_document_read(station, "golden_check", socket, facts->module, &facts->check,
                                   &facts->check_us, error);
}

static char *local_time(gint64 time_us)
{
    char *text = qc_time_format(time_us, qc_time_local_offset_s(time_us), "%F %R");
    return text ? text : g_strdup("–");
}

static QcWords validity(gint64 expires_us)
{
    g_autofree char *day = qc_time_local_day(expires_us);
    if (!expires_us)
        return qc_words("%s", _("not calibrated"));
    return qc_words(g_get_real_time() < expires_us ? _("valid until %s") : _("EXPIRED on %s"), day);
}

static void show_golden_unit(GtkGrid *grid, const Facts *facts)
{
    if (!facts->golden) {
        qc_grid_add_fact(grid, _("Golden unit"), g_strdup(_("none is enrolled")));
        return;
    }
    g_autofree char *enrolled = local_time(facts->golden_us);
    g_autofree char *checked = local_time(facts->check_us);
    gboolean passed = g_str_equal(qc_json_get_text(facts->check, "verdict", ""), "pass");
    const char *standing = !passed ? _("drifted") : facts->check_due ? _("due again") : _("passed");
    qc_grid_add_fact(grid, _("Golden unit"),
                     g_strdup_printf(_("%s, enrolled %s"),
                                     qc_json_get_text(facts->golden, "serial", ""), enrolled));
    qc_grid_add_fact(grid, _("Its last check"), g_strdup_printf("%s, %s", checked, standing));
}

static void show_meters(GtkGrid *grid, const Facts *facts)
{
    const QcMeterCalibration *meters = &facts->meters;
    qc_grid_add_fact(grid, _("Meters last calibrated"),
                     facts->meters_us ? local_time(facts->meters_us) : g_strdup(_("never")));
    for (guint meter = 0; facts->meters_us && meter < G_N_ELEMENTS(meters->gain); meter++) {
        g_autofree char *name = g_ascii_strup(qc_meter_names[meter], -1);
        qc_grid_add_fact(grid, name,
                         g_strdup_printf(_("zero %s (%s), gain %s (%s)"),
                                         qc_amount(meters->zero_v[meter], "V").text,
                                         validity(meters->zero_expires_us).text,
                                         qc_fixed(meters->gain[meter], 4).text,
                                         validity(meters->gain_expires_us[meter]).text));
    }
}

static void facts_read(gpointer grid, gpointer facts, const GError *error)
{
    qc_container_clear(grid);
    if (error) {
        qc_session_notice("%s", error->message);
        return;
    }
    show_golden_unit(grid, facts);
    show_meters(grid, facts);
}

void qc_trust_facts_show(GtkGrid *grid, guint socket, const char *module)
{
    Facts *facts = g_new0(Facts, 1);
    *facts = (Facts){ socket, g_strdup(module) };
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ read_facts, facts_read, grid, facts, facts_free });
}
