#include "station/cli/request_flags.h"

#include "station/cli/flags.h"
#include "station/lots/lots.h"
#include "station/recipes/choice.h"
#include "station/records.h"

/* In a lot --module only says which module is expected, as the profile is the lot's. */
static QcRecipe *choose_in_lot(QcStation *station, const char *name, const QcRecipeChoice *choice,
                               GError **error)
{
    g_autoptr(QcLot) lot = qc_lot_load(station, name, error);
    if (lot && choice->module && g_ascii_strcasecmp(choice->module, lot->module) != 0) {
        g_autoptr(QcProfile) named = qc_profile_load(choice->module, choice->encoding, error);
        if (!named || (g_ascii_strcasecmp(named->id, lot->module) != 0 &&
                       !qc_fail(error, QC_ERROR_REFUSED, "lot %s is of %s, not %s", lot->name,
                                lot->module, named->id)))
            return NULL;
    }
    g_autoptr(QcRecipe) pinned = lot ? qc_lot_recipe(station, lot, error) : NULL;
    return pinned ? qc_recipe_vary(pinned, choice, error) : NULL;
}

QcCliRequest *qc_cli_request_new(QcCli *cli, const QcRequestFlags *flags, const char *lot,
                                 GError **error)
{
    g_autoptr(QcCliRequest) own = g_new0(QcCliRequest, 1);
    QcRequest *request = &own->request;
    QcRecipeChoice choice = { flags->module, NULL,          flags->sequence,
                              flags->bus,    flags->supply, .encoding = cli->encoding };
    if (!qc_flag_choice("--bus", flags->bus, qc_bus_names, &request->bus, error) ||
        !qc_flag_choice("--supply", flags->supply, qc_supply_names, &request->supply, error) ||
        !(lot || qc_cli_require(flags->module, "--module", error)) || !qc_cli_station(cli, error))
        return NULL;
    own->recipe = lot ? choose_in_lot(cli->station, lot, &choice, error)
                      : qc_recipe_choose(cli->station, &choice, error);
    if (!own->recipe)
        return NULL;
    *request = qc_recipe_request(own->recipe);
    qc_cli_note_encoding(request->profile->source, request->profile->guessed_encoding);
    qc_cli_note_encoding(flags->sequence ? flags->sequence : request->sequence->name,
                         request->sequence->guessed_encoding);
    qc_cli_catch_signals(cli);
    request->stop = cli->stop;
    request->observer = qc_cli_terminal_observer(cli->stop);
    return g_steal_pointer(&own);
}

QcSocket *qc_cli_socket_new(QcCli *cli, int number, GError **error)
{
    QcSettings *settings = qc_cli_settings(cli, error);
    if (!settings || !qc_settings_check_bench(settings, error))
        return NULL;
    if (number >= 1 && (guint)number <= settings->socket_count)
        return qc_socket_new(settings, (guint)number, FALSE);
    qc_fail(error, QC_ERROR_INPUT, "--socket: there is no socket %d; this station has %u", number,
            settings->socket_count);
    return NULL;
}

gboolean qc_cli_request_seat(QcCliRequest *own, QcCli *cli, const QcRequestFlags *flags,
                             GError **error)
{
    const QcRequest *request = &own->request;
    const char *const *faults = (const char *const *)flags->faults;
    if (faults && g_strv_contains(faults, "help"))
        return qc_fail(error, QC_ERROR_INPUT, "--fault takes one of:\n%s", qc_virtual_fault_help());
    own->socket = qc_cli_socket_new(cli, flags->socket, error);
    if (!own->socket ||
        !qc_request_check(
            request, qc_settings_wiring(cli->settings, flags->socket, request->profile), error))
        return FALSE;
    if (!cli->settings->simulated && flags->seed < 0 && !faults)
        return TRUE;
    /* One serial is one unit, however often it is tested. */
    guint32 seed = flags->seed >= 0 ? (guint32)flags->seed
                                    : g_str_hash(request->serial ? request->serial : "");
    return qc_socket_seat_virtual(own->socket, request, seed, faults, error);
}

void qc_cli_request_free(QcCliRequest *own)
{
    qc_socket_free(own->socket);
    g_clear_pointer(&own->recipe, qc_recipe_unref);
    g_free(own);
}

gboolean qc_cli_run_start(QcCliRun *run, QcCli *cli, const char *lot, QcRecipe *recipe,
                          QcRunOptions options, GError **error)
{
    g_autoptr(QcLotDetails) details = qc_lot_details_load(cli->station, lot, recipe, error);
    options.pool = run->pool = details ? qc_worker_pool_new_for(cli->station, error) : NULL;
    options.stop = cli->stop;
    run->run = run->pool ? qc_lot_run_new(&options) : NULL;
    return run->run && qc_lot_run_take_lot(run->run, details);
}

void qc_cli_run_clear(QcCliRun *run)
{
    g_clear_pointer(&run->pool, qc_worker_pool_free);
    g_clear_pointer(&run->run, qc_lot_run_free);
}

gboolean qc_cli_check_unit(QcCli *cli, const QcUnitEntry *entry, QcUnitStatus *status,
                           GError **error)
{
    g_autoptr(GError) refusal = NULL;
    if (qc_unit_check_entry(cli->station, entry, NULL, status, &refusal))
        return TRUE;
    if (status->doubt.kind != QC_DOUBT_NONE)
        return qc_fail(error, QC_ERROR_REFUSED, "%s. If it is a new unit's serial, add --new-unit",
                       refusal->message);
    g_propagate_error(error, g_steal_pointer(&refusal));
    return FALSE;
}
