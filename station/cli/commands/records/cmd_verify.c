/* `oledqc verify`: checks the database without writing to it. */
#include "station/cli/views/lot_view.h"
#include "station/db_admin.h"
#include "station/plant/plant_check.h"

static GStrv heads;
static gboolean local;

static const GOptionEntry options[] = {
    { "head", 0, 0, G_OPTION_ARG_STRING_ARRAY, &heads,
      "A head printed earlier, which must still be there", "HASH" },
    { "local", 0, 0, G_OPTION_ARG_NONE, &local, "Leave the plant's hub out" },
    { NULL },
};

static void write_findings(const QcVerification *found, gboolean ok, QcJson *json)
{
    qc_json_bool(json, "ok", ok);
    qc_json_int(json, "records", found->records);
    qc_json_int(json, "partial", found->partial);
    qc_json_string(json, "problem", found->problem);
    qc_json_string(json, "record", found->record_id);
    qc_json_begin_array(json, "chains");
    for (guint i = 0; found->chains && i < found->chains->len; i++) {
        const QcChainSummary *chain = found->chains->pdata[i];
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "origin", chain->origin);
        qc_json_bool(json, "merged", !chain->own);
        qc_json_int(json, "records", chain->length);
        qc_json_string(json, "head", chain->head);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

/* The hub's part of the check. */
typedef struct {
    const char *url;       /* NULL if there is none to make */
    QcVerification *found; /* NULL if it could not be made */
    GError *failure;
} HubOutcome;

static void hub_outcome_clear(HubOutcome *hub)
{
    qc_verification_free(hub->found);
    g_clear_error(&hub->failure);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HubOutcome, hub_outcome_clear)

static void write_outcome(const char *path, const QcVerification *found, const HubOutcome *hub,
                          QcExit status, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "database", path);
    write_findings(found, status == QC_EXIT_OK, json);
    if (hub->url) {
        g_autoptr(QcVerification) unchecked =
            hub->failure ? qc_verification_new(hub->failure->message) : NULL;
        qc_json_begin_object(json, "hub");
        qc_json_string(json, "url", hub->url);
        qc_json_bool(json, "checked", !unchecked);
        write_findings(unchecked ?: hub->found, !unchecked && !hub->found->problem, json);
        qc_json_end_object(json);
    }
    qc_json_end_object(json);
}

static void print_outcome(const char *path, const QcVerification *found)
{
    if (found->problem) {
        qc_cli_say("%s FAILS: %s", path, found->problem);
        return;
    }
    qc_cli_say("%s is sound: %" G_GINT64_FORMAT " records.", path, found->records);
    if (found->partial > 0)
        g_print("Of %" G_GINT64_FORMAT " of them only a part is here.\n", found->partial);
    if (found->chains->len == 0)
        return;
    g_autoptr(QcTable) table = qc_table_new("Chain\tRecords\tHead");
    for (guint i = 0; i < found->chains->len; i++) {
        const QcChainSummary *chain = found->chains->pdata[i];
        qc_table_add(table, "%.8s%s\t%" G_GINT64_FORMAT "\t%s", chain->origin,
                     chain->own ? "" : " (merged)", chain->length, chain->head);
    }
    qc_table_print(table);
    g_print("Keep a head elsewhere: --head HASH then shows that nothing up to it was rewritten.\n");
}

static void print_hub(const HubOutcome *hub)
{
    if (hub->failure)
        qc_cli_say("The hub %s was NOT CHECKED: %s", hub->url, hub->failure->message);
    else if (hub->found->problem)
        qc_cli_say("The hub %s FAILS: %s", hub->url, hub->found->problem);
    else
        qc_cli_say("The hub %s is sound: %" G_GINT64_FORMAT " records.", hub->url,
                   hub->found->records);
}

static QcExit show(QcCli *cli, const char *path, const QcVerification *found, const HubOutcome *hub)
{
    QcExit status = found->problem || (hub->found && hub->found->problem) ? QC_EXIT_FAILED
                    : hub->failure                                        ? QC_EXIT_STATION
                                                                          : QC_EXIT_OK;
    if (cli->json)
        write_outcome(path, found, hub, status, &cli->out);
    else
        print_outcome(path, found);
    if (!cli->json && hub->url)
        print_hub(hub);
    return status;
}

static QcExit run(QcCli *cli, GError **error)
{
    const QcSettings *settings = qc_cli_settings(cli, error);
    if (!settings)
        return QC_EXIT_USAGE;
    g_autofree char *path = qc_station_db_path(settings, cli->db_path);
    g_autoptr(QcVerification) found = qc_admin_verify_file(path, (const char *const *)heads, error);
    if (!found)
        return QC_EXIT_STATION;
    /* The hub is held against this database, so that must be sound. */
    g_auto(HubOutcome) hub = { local || found->problem ? NULL : settings->plant->shown_url };
    if (hub.url)
        hub.found = qc_plant_verify_hub(settings->plant, path, &hub.failure);
    return show(cli, path, found, &hub);
}

const QcCommand qc_cmd_verify = {
    .name = "verify",
    .summary = "Check the database's integrity and its hash chain, and the plant's hub",
    .options = options,
    .run = run,
};
