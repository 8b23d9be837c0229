#include "station/cli/views/plant_view.h"

#include <math.h>

#include "common/phrase.h"
#include "common/stored_time.h"
#include "station/cli/views/lot_view.h"

static void write_time(QcJson *json, const char *key, gint64 time_us)
{
    g_autofree char *text = time_us ? qc_time_format(time_us, 0, "%Y-%m-%dT%H:%M:%S.%fZ") : NULL;
    qc_json_string(json, key, text);
}

static void write_station(QcJson *json, const QcStationFigures *figures)
{
    const QcPlantStation *station = figures->row;
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "name", station->name);
    qc_json_bool(json, "this", station->is_this);
    qc_json_bool(json, "simulated", station->simulated);
    qc_json_string(json, "software", station->software);
    write_time(json, "last_contact", station->contact_us);
    qc_json_bool(json, "silent", figures->silent);
    qc_json_int(json, "tested", figures->tested);
    qc_json_int(json, "passed", figures->passed);
    qc_json_number(json, "yield",
                   figures->tested ? (double)figures->passed / figures->tested : NAN);
    qc_json_begin_array(json, "blocks");
    for (char **block = station->blocks; *block; block++) {
        g_autofree char *text = qc_phrase_english(*block);
        qc_json_string(json, NULL, text);
    }
    qc_json_end_array(json);
    qc_json_int(json, "mes_waiting", station->mes_waiting);
    qc_json_int(json, "mes_parked", station->mes_parked);
    qc_json_end_object(json);
}

static void write_conflicts(QcJson *json, const GArray *conflicts)
{
    qc_json_begin_array(json, "conflicts");
    for (guint i = 0; i < conflicts->len; i++) {
        const QcPlantConflict *conflict = &g_array_index(conflicts, QcPlantConflict, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "kind", conflict->kind);
        qc_json_string(json, "subject", conflict->subject);
        qc_json_string(json, "text", conflict->text);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void write_overview(QcJson *json, const char *address, const QcPlantOverview *overview)
{
    const QcPlantStatus *status = &overview->status;
    g_autofree char *problem = qc_phrase_english(status->problem);
    qc_json_string(json, "url", address);
    qc_json_bool(json, "level", status->level);
    qc_json_bool(json, "stale", overview->stale != NULL);
    write_time(json, "last_contact", status->contact_us);
    write_time(json, "last_level", status->level_us);
    qc_json_int(json, "to_push", status->to_push);
    qc_json_int(json, "to_pull", status->to_pull);
    qc_json_int(json, "held", status->held_back);
    qc_json_string(json, "problem", problem);
    qc_json_begin_array(json, "stations");
    for (guint i = 0; i < overview->stations->len; i++)
        write_station(json, &g_array_index(overview->stations, QcStationFigures, i));
    qc_json_end_array(json);
    write_conflicts(json, overview->conflicts);
}

static void print_status(const char *address, const QcPlantOverview *overview)
{
    const QcPlantStatus *status = &overview->status;
    g_autofree char *contact = qc_plant_time_text(status->contact_us);
    g_autofree char *level = qc_plant_time_text(status->level_us);
    g_autofree char *problem = qc_phrase_text(status->problem);
    qc_cli_say("%s with %s.", status->level ? "Level" : "Not level", address);
    g_print("Last contact: %s. Last had all of the hub's records: %s.\n", contact, level);
    g_print("Waiting: %" G_GINT64_FORMAT " to push, %" G_GINT64_FORMAT " to pull, %" G_GINT64_FORMAT
            " simulated and held back.\n",
            status->to_push, status->to_pull, status->held_back);
    if (problem)
        qc_cli_say("The last sync: %s", problem);
    if (overview->stale)
        qc_cli_say("%s", overview->stale);
}

static void print_stations(const GArray *stations)
{
    g_autoptr(QcTable) table = qc_table_new(
        "Station\tLast contact\tFirst-pass yield\tMES queue\tRefused\tTesting is blocked by");
    for (guint i = 0; i < stations->len; i++) {
        const QcStationFigures *figures = &g_array_index(stations, QcStationFigures, i);
        const QcPlantStation *station = figures->row;
        g_autofree char *contact = qc_plant_time_text(station->contact_us);
        g_autofree char *yield = qc_station_yield_text(figures);
        qc_table_add(table, "%s%s%s\t%s%s\t%s\t%u\t%u\t%s", station->name,
                     station->is_this ? " (this)" : "", station->simulated ? " [simulated]" : "",
                     contact, figures->silent ? ", silent" : "", yield, station->mes_waiting,
                     station->mes_parked, *figures->blocks ? figures->blocks : "nothing");
    }
    if (stations->len == 0)
        return;
    g_print("\n");
    qc_table_print(table);
}

void qc_cli_show_rosters(QcCli *cli, const char *key, const GPtrArray *rosters)
{
    g_autoptr(QcTable) table = qc_table_new("Accounts\tOf station\tStanding");
    gboolean has_accounts = FALSE;
    qc_json_begin_array(&cli->out, key);
    for (guint i = 0; i < rosters->len; i++) {
        const QcRoster *roster = rosters->pdata[i];
        qc_json_begin_object(&cli->out, NULL);
        qc_json_string(&cli->out, "id", roster->id);
        qc_json_string(&cli->out, "station", roster->station);
        qc_json_bool(&cli->out, "this", roster->is_own);
        qc_json_bool(&cli->out, "trusted", roster->is_own || roster->trusted);
        qc_json_bool(&cli->out, "trusts_this", roster->is_own || roster->mutual);
        qc_json_end_object(&cli->out);
        qc_table_add(table, "%.8s\t%s\t%s", roster->id, roster->station,
                     qc_roster_standing(roster));
        has_accounts |= roster->is_own;
    }
    qc_json_end_array(&cli->out);
    if (cli->json || !has_accounts)
        return;
    g_print("%s", key ? "\n" : "");
    qc_table_print(table);
}

void qc_cli_show_plant(QcCli *cli, const char *address, const QcPlantOverview *overview)
{
    qc_json_begin_object(&cli->out, NULL);
    write_overview(&cli->out, address, overview);
    if (!cli->json) {
        print_status(address, overview);
        print_stations(overview->stations);
        g_print("%s", overview->conflicts->len ? "\n" : "");
        for (guint i = 0; i < overview->conflicts->len; i++)
            qc_cli_say("%s", g_array_index(overview->conflicts, QcPlantConflict, i).text);
    }
    qc_cli_show_rosters(cli, "accounts", overview->rosters);
    qc_json_end_object(&cli->out);
}
