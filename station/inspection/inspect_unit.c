#include "station/inspection/inspect_unit.h"

#include "station/inspection/route_check.h"
#include "station/lots/claims.h"
#include "station/lots/lot_recipe.h"
#include "station/recipes/settings_pin.h"
#include "station/sockets/golden_unit.h"
#include "station/sockets/meter_calibration.h"

#include <glib/gi18n.h>

static gboolean require_trust(QcStation *station, guint socket, const char *module, GError **error)
{
    QcMeterCalibration meters;
    if (!qc_meter_calibration_load(station, socket, &meters, error))
        return FALSE;
    if (qc_meter_calibration_has_expired(&meters))
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("the meter calibration of socket %u has expired: an engineer must renew it"), socket);
    return qc_golden_require(station, socket, module, error);
}

/* A unit that may be powered. */
typedef struct {
    char *serial, *lot;
    QcRecipeStanding recipe;
    QcClaim *claim;
    char *offline; /* as in QcRecord */
} Admission;

static void admission_clear(Admission *admission)
{
    g_free(admission->serial);
    g_free(admission->lot);
    g_free(admission->offline);
    g_free(admission->recipe.deviation);
    g_clear_pointer(&admission->claim, qc_claim_release);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Admission, admission_clear)

/* Inside a transaction. */
static gboolean apply_rules(QcStation *station, QcUnitEntry entry, const QcRequest *request,
                            Admission *admission, GError **error)
{
    QcDb *db = qc_station_db(station);
    QcUnitStatus status;
    entry.new_unit |= !entry.serial;
    entry.serial = admission->serial = entry.serial
                                           ? qc_entry_name(entry.serial, _("a serial"), error)
                                           : qc_unit_next_serial(station, entry.lot, error);
    if (!entry.serial ||
        !qc_unit_check_entry(station, &entry, request->profile->id, &status, error) ||
        !qc_settings_require_route_check(station, error))
        return FALSE;
    g_autoptr(QcLot) lot = entry.lot ? qc_db_lot_load(db, entry.lot, error) : NULL;
    QcRecipe used = qc_recipe_of_request(request);
    if ((entry.lot && !lot) ||
        !qc_lot_admit_recipe(station, lot, &used, entry.reason, &admission->recipe, error))
        return FALSE;
    admission->lot = lot ? g_strdup(lot->name) : NULL;
    admission->claim = lot ? qc_claim_take(db, lot, entry.serial, status.is_new, error) : NULL;
    return !lot || admission->claim;
}

/* One transaction, so that a refusal uses no number and records no deviation. Nor does a @trial. */
static gboolean admit(QcStation *station, const QcUnitEntry *entry, const QcRequest *request,
                      gboolean trial, Admission *admission, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcTransaction) transaction =
        qc_db_check_writable(db, error) ? qc_db_begin(db, error) : NULL;
    if (!transaction || !apply_rules(station, *entry, request, admission, error))
        return FALSE;
    if (!trial)
        return qc_transaction_commit(transaction, error);
    g_clear_pointer(&admission->claim, qc_claim_release);
    qc_claims_tidy(db);
    return TRUE;
}

static QcRequest named(const QcRequest *request, const char *serial, const char *lot)
{
    QcRequest copy = *request;
    copy.serial = serial;
    copy.lot = lot;
    return copy;
}

/* The MES is asked only about a unit that the station would test, and with no lock held. Its no
 * leaves nothing behind, except that a number which it has seen is not given out again. */
static gboolean admit_with_mes(QcStation *station, QcUnitEntry entry, const QcRequest *request,
                               Admission *admission, GError **error)
{
    g_auto(Admission) trial = { 0 };
    if (!admit(station, &entry, request, TRUE, &trial, error))
        return FALSE;
    entry.new_unit |= !entry.serial;
    g_autofree char *serial =
        entry.serial ? g_strdup(trial.serial) : qc_unit_next_serial(station, entry.lot, error);
    QcRequest question = named(request, serial, trial.lot);
    entry.serial = serial;
    return serial && qc_route_check(station, &question, &admission->offline, error) &&
           admit(station, &entry, request, FALSE, admission, error);
}

static gboolean store(QcStation *station, const char *lot, Admission *admission, QcRecord *record,
                      GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    g_clear_pointer(&admission->claim, qc_claim_release);
    if (transaction)
        qc_claims_tidy(qc_station_db(station));
    record->deviation = g_steal_pointer(&admission->recipe.deviation);
    record->offline = g_steal_pointer(&admission->offline);
    record->unreviewed = admission->recipe.unreviewed;
    return transaction && qc_unit_store(station, lot, record, NULL, error) &&
           qc_transaction_commit(transaction, error);
}

QcRecord *qc_inspect_unit(QcStation *station, const QcUnitEntry *entry, const QcRequest *request,
                          QcTester tester, gpointer data, GError **error)
{
    g_auto(Admission) admission = { 0 };
    if (!(qc_station_settings(station)->mes->check
              ? admit_with_mes(station, *entry, request, &admission, error)
              : admit(station, entry, request, FALSE, &admission, error)))
        return NULL;
    QcRequest admitted = named(request, admission.serial, admission.lot);
    g_autoptr(QcRecord) record = tester(data, &admitted, error);
    return record && store(station, entry->lot, &admission, record, error)
               ? g_steal_pointer(&record)
               : NULL;
}

typedef struct {
    QcStation *station;
    QcSocket *socket;
    gboolean tested;
} Bench;

static QcRecord *test_in_socket(gpointer data, const QcRequest *request, GError **error)
{
    Bench *bench = data;
    QcRecord *record = qc_socket_test(bench->socket, bench->station, request, error);
    bench->tested = record != NULL;
    return record;
}

QcRecord *qc_test_unit(QcStation *station, QcSocket *socket, const QcUnitEntry *entry,
                       const QcRequest *request, GError **error)
{
    Bench bench = { station, socket };
    if (!qc_station_allows(station, QC_MAY_TEST, error) ||
        !require_trust(station, qc_socket_number(socket), request->profile->id, error))
        return NULL;
    QcRecord *record = qc_inspect_unit(station, entry, request, test_in_socket, &bench, error);
    if (bench.tested)
        qc_socket_show_verdict(socket, record ? record->verdict : QC_VERDICT_ERROR);
    return record;
}
