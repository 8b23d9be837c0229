/* `oledqc verify`: checks the database without writing to it. */
#include "station/cli/views/lot_view.h"
#include "station/db_admin.h"

static GStrv heads;

static const GOptionEntry options[] = {
    { "head", 0, 0, G_OPTION_ARG_STRING_ARRAY, &heads,
      "A head printed earlier, which must still be there", "HASH" },
    { NULL },
};

static void write_outcome(const char *path, const QcVerification *found, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "database", path);
    qc_json_bool(json, "ok", !found->problem);
    qc_json_int(json, "records", found->records);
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
    qc_json_end_object(json);
}

static void print_outcome(const char *path, const QcVerification *found)
{
    if (found->problem) {
        qc_cli_say("%s FAILS: %s", path, found->problem);
        return;
    }
    qc_cli_say("%s is sound: %" G_GINT64_FORMAT " records.", path, found->records);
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

static QcExit show(QcCli *cli, const char *path, const QcVerification *found)
{
    if (cli->json)
        write_outcome(path, found, &cli->out);
    else
        print_outcome(path, found);
    return found->problem ? QC_EXIT_FAILED : QC_EXIT_OK;
}

static QcExit run(QcCli *cli, GError **error)
{
    const QcSettings *settings = qc_cli_settings(cli, error);
    if (!settings)
        return QC_EXIT_USAGE;
    g_autofree char *path = qc_station_db_path(settings, cli->db_path);
    g_autoptr(QcVerification) found = qc_admin_verify_file(path, (const char *const *)heads, error);
    return found ? show(cli, path, found) : QC_EXIT_STATION;
}

const QcCommand qc_cmd_verify = {
    .name = "verify",
    .summary = "Check the database's integrity and its hash chain",
    .options = options,
    .run = run,
};
