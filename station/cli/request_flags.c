#include "station/cli/request_flags.h"

#include "station/cli/flags.h"
#include "station/lots/lots.h"
#include "station/records.h"

static QcProfile *load_lot_profile(QcCli *cli, const char *name, const QcProfile *named,
                                   GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(QcLot) lot = station ? qc_lot_load(station, name, error) : NULL;
    if (!lot)
        return NULL;
    if (!named || g_str_equal(named->id, lot->module))
        return qc_lot_profile(station, lot, error);
    qc_fail(error, QC_ERROR_REFUSED, "lot %s is of %s, not %s", lot->name, lot->module, named->id);
    return NULL;
}

static QcProfile *load_profile(QcCli *cli, const char *module, const char *lot, GError **error)
{
    if (!lot && !qc_cli_require(module, "--module", error))
        return NULL;
    g_autoptr(QcProfile) named = module ? qc_profile_load(module, cli->encoding, error) : NULL;
    if (module && !named)
        return NULL;
    if (named)
        qc_cli_note_encoding(named->source, named->guessed_encoding);
    return lot ? load_lot_profile(cli, lot, named, error) : g_steal_pointer(&named);
}

QcCliRequest *qc_cli_request_new(QcCli *cli, const QcRequestFlags *flags, const char *lot,
                                 GError **error)
{
    g_autoptr(QcCliRequest) own = g_new0(QcCliRequest, 1);
    QcRequest *request = &own->request;
    const char *sequence = flags->sequence ? flags->sequence : "default";
    if (!qc_flag_choice("--bus", flags->bus, qc_bus_names, &request->bus, error) ||
        !qc_flag_choice("--supply", flags->supply, qc_supply_names, &request->supply, error))
        return NULL;
    QcProfile *profile = load_profile(cli, flags->module, lot, error);
    if (profile && !flags->bus)
        request->bus = qc_profile_usual_bus(profile);
    if (profile && !flags->supply)
        request->supply = qc_profile_usual_supply(profile);
    own->recipe =
        qc_recipe_new(profile, profile ? qc_sequence_load(sequence, cli->encoding, error) : NULL,
                      request->bus, request->supply);
    if (!own->recipe)
        return NULL;
    *request = qc_recipe_request(own->recipe);
    qc_cli_note_encoding(sequence, request->sequence->guessed_encoding);
    qc_cli_catch_signals(cli);
    request->stop = cli->stop;
    request->observer = qc_cli_terminal_observer(cli->stop);
    return g_steal_pointer(&own);
}

QcSocket *qc_cli_socket_new(QcCli *cli, int number, GError **error)
{
    QcSettings *settings = qc_cli_settings(cli, error);
    if (!settings)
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
        !qc_request_check(request, &cli->settings->sockets[flags->socket - 1].wiring, error))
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
