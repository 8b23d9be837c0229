#include "station/plant/plant_check.h"

#include <glib/gi18n.h>

#include "common/phrase.h"
#include "db/plant/hub.h"
#include "station/plant/plant_sync.h"

#define SESSION_NAME "oledqc check"

QcVerification *qc_plant_verify_hub(const QcPlantSettings *settings, const char *db_path,
                                    GError **error)
{
    g_autoptr(QcDb) db = qc_db_open_read_only(db_path, error);
    g_autoptr(QcHub) hub = db ? qc_plant_connect(settings, SESSION_NAME, NULL, error) : NULL;
    return hub ? qc_hub_verify(hub, db, settings->shown_url, error) : NULL;
}

typedef struct {
    QcPlantFinding found;
    gpointer data;
} Findings;

G_GNUC_PRINTF(4, 5)
static void add(const Findings *findings, QcHealth health, const char *remedy, const char *format,
                ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *finding = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    findings->found(findings->data, health, finding, remedy);
}

static const char *remedy_of(const GError *error)
{
    const char *cause = qc_error_cause(error) ?: "";
    if (g_str_equal(cause, QC_HUB_LOGIN))
        return _("check the user, the password and the database under [plant], and the hub's "
                 "pg_hba.conf");
    if (g_str_equal(cause, QC_HUB_CERTIFICATE))
        return _("turn TLS on at the hub, name it as its certificate does, and give that "
                 "certificate's CA as ca_file under [plant]");
    if (g_str_equal(cause, QC_HUB_DENIED))
        return _("give this role a station's grants, as the manual's page on the plant has them");
    return error->code == QC_ERROR_NETWORK
               ? _("check the network, that the hub runs, and url under [plant]; testing goes on "
                   "meanwhile")
               : _("correct that, or take url out of [plant]");
}

static gboolean check_hub(const Findings *findings, const QcPlantSettings *settings, GError **error)
{
    guint version = 0;
    QcHubRights rights = { .may_append = TRUE };
    g_autoptr(QcHub) hub = qc_plant_connect(settings, SESSION_NAME, NULL, error);
    if (!hub || !qc_hub_version(hub, &version, error) ||
        (version > 0 && !qc_hub_rights(hub, &rights, error)))
        return FALSE;
    if (!rights.may_append)
        return qc_fail_because(error, QC_ERROR_NETWORK, QC_HUB_DENIED,
                               "this role may not add records to the hub");
    if (version == 0)
        add(findings, QC_HEALTH_WARNING, _("run oledqc plant sync as the database's owner"),
            _("%s answers, but has no schema yet"), settings->shown_url);
    else
        add(findings, QC_HEALTH_OK, NULL, _("%s answers, with schema %u"), settings->shown_url,
            version);
    if (qc_hub_trust(hub) == QC_HUB_UNVERIFIED)
        add(findings, QC_HEALTH_WARNING, _("take sslmode out of the url, and set ca_file"),
            _("the hub's certificate is not verified"));
    if (rights.may_alter)
        add(findings, QC_HEALTH_WARNING, _("use a role that may only append and read"),
            _("this role can change or remove the hub's records"));
    return TRUE;
}

static void check_last_sync(const Findings *findings, QcStation *station, gboolean hub_is_sound)
{
    g_auto(QcPlantStatus) status = { 0 };
    if (!qc_plant_status(station, &status, NULL))
        return; /* the database's own check reports that */
    g_autofree char *problem = qc_phrase_text(status.problem);
    if (problem && hub_is_sound)
        add(findings, QC_HEALTH_WARNING,
            _("run oledqc plant sync, and oledqc verify if it says so again"),
            _("the last sync failed: %s"), problem);
    if (status.held_back > 0)
        add(findings, QC_HEALTH_WARNING, _("for a trial hub only, set allow_simulated in [plant]"),
            _("simulated records kept out of the hub: %lld"), (long long)status.held_back);
}

static void check_names(const Findings *findings, QcStation *station)
{
    g_autoptr(GPtrArray) stations = qc_plant_stations(station, NULL);
    g_autoptr(GPtrArray) names = stations ? qc_plant_shared_names(stations) : NULL;
    for (guint i = 0; names && i < names->len; i++) {
        g_autofree char *fault = qc_plant_shared_name_text(names->pdata[i]);
        add(findings, QC_HEALTH_WARNING, qc_plant_shared_name_remedy(), "%s", fault);
    }
}

void qc_plant_check(QcStation *station, QcPlantFinding found, gpointer data)
{
    const QcPlantSettings *settings = qc_station_settings(station)->plant;
    Findings findings = { found, data };
    g_autoptr(GError) error = NULL;
    if (!settings->url)
        return;
    if (!check_hub(&findings, settings, &error))
        add(&findings, QC_HEALTH_FAULT, remedy_of(error), "%s", error->message);
    check_last_sync(&findings, station, !error);
    check_names(&findings, station);
}
