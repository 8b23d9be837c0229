#include "station/lots/lot_recipe.h"

#include "db/lots/store.h"
#include "station/entry_text.h"
#include "station/lots/lot_events.h"
#include "station/recipes/settings_pin.h"
#include "station/recipes/signed_document.h"

#include <glib/gi18n.h>
#include <math.h>

#define KIND "lot_recipe"

const QcProfile *qc_lot_profile(QcStation *station, const QcLot *lot, GError **error)
{
    g_autofree char *text = qc_db_lot_profile_text(qc_station_db(station), lot, error);
    return text ? qc_parsed_profile(lot->module, text, error) : NULL;
}

/* A lot from before recipes were pinned has only its profile. The rest follows its module's. */
static QcRecipe *recipe_of_old_lot(QcStation *station, const QcLot *lot, GError **error)
{
    g_autoptr(GPtrArray) history = qc_recipe_history(station, lot->module, error);
    if (!history)
        return NULL;
    const QcRevision *latest = qc_recipe_latest(history);
    const QcProfile *profile = qc_lot_profile(station, lot, error);
    if (!profile)
        return NULL;
    return qc_recipe_new(profile,
                         latest ? latest->recipe->sequence : qc_sequence_shipped("default"),
                         qc_profile_usual_bus(profile), qc_profile_usual_supply(profile));
}

static QcRecipe *load_recipe(QcStation *station, const QcLot *lot, gboolean last, GError **error)
{
    g_autoptr(GPtrArray) documents = qc_signed_list(station, KIND, lot->id, error);
    if (!documents || documents->len == 0)
        return documents ? recipe_of_old_lot(station, lot, error) : NULL;
    g_autoptr(JsonObject) body =
        qc_signed_body(documents->pdata[last ? documents->len - 1 : 0], error);
    return body ? qc_recipe_read_json(body, error) : NULL;
}

QcRecipe *qc_lot_recipe(QcStation *station, const QcLot *lot, GError **error)
{
    return load_recipe(station, lot, TRUE, error);
}

/* @revision may be NULL. */
static gboolean store_recipe(QcStation *station, const QcLot *lot, const char *action,
                             const QcRecipe *recipe, const QcRevision *revision, GError **error)
{
    QcJson body = qc_signed_begin(station, action, NULL);
    if (revision) {
        qc_json_int(&body, "revision", revision->number);
        qc_json_string(&body, "origin", qc_recipe_origin_names[revision->origin]);
    }
    qc_recipe_write_json(recipe, &body);
    return qc_signed_store(station, KIND, lot->id, &body, error);
}

static void find_rail_departures(const QcSettings *settings, const QcRecipe *used,
                                 QcDepartures *departures)
{
    const QcSupplyMode *mode = &used->profile->modes[used->supply];
    const QcRail rails[] = { QC_RAIL_VDD,
                             used->supply == QC_SUPPLY_PUMP ? QC_RAIL_VBAT : QC_RAIL_VCC };
    for (gsize i = 0; used->sequence && i < G_N_ELEMENTS(rails); i++) {
        double volts = settings->sockets[0].wiring.rail_override_v[rails[i]];
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        if (fabs(volts - (i == 0 ? mode->vdd_v : mode->panel_v)) > 1e-6)
            qc_departures_add(departures, qc_rail_names[rails[i]],
                              g_ascii_formatd(digits, sizeof digits, "%g", volts), NULL);
    }
}

/* Until the settings are pinned, a rail's voltage is held against the profile's. */
static gboolean find_departures(QcStation *station, const QcRecipe *pinned, const QcRecipe *used,
                                QcDepartures *departures, GError **error)
{
    gboolean settings_pinned = FALSE;
    if (!qc_settings_ensure_pin(station, &settings_pinned, error))
        return FALSE;
    qc_recipe_find_departures(pinned, used, departures);
    if (!settings_pinned)
        find_rail_departures(qc_station_settings(station), used, departures);
    return qc_settings_find_departures(station, departures, error);
}

static const QcLotEvent *find_consent(const QcLot *lot, const char *departure)
{
    for (guint i = 0; lot && lot->events && i < lot->events->len; i++) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind == QC_LOT_EVENT_DEVIATED && !g_strcmp0(event->detail, departure))
            return event;
    }
    return NULL;
}

/* Takes those that it records out of @departures. */
static gboolean carry_over(QcStation *station, const QcLot *lot, const QcLot *corrected,
                           QcDepartures *departures, GError **error)
{
    for (guint i = departures->len; i-- > 0;) {
        const QcLotEvent *consent = find_consent(corrected, departures->pdata[i]);
        if (!consent)
            continue;
        g_autofree char *id = g_uuid_string_random();
        QcLotEvent copy = *consent;
        copy.id = id;
        if (!qc_db_lot_add_event(qc_station_db(station), lot, &copy, error))
            return FALSE;
        g_ptr_array_remove_index(departures, i);
    }
    return TRUE;
}

static gboolean check_may_depart(QcStation *station, const QcLot *lot, const char *departure,
                                 GError **error)
{
    if (qc_station_allows(station, lot ? QC_MAY_SUPERVISE : QC_MAY_MANAGE, NULL))
        return TRUE;
    g_autofree char *what = qc_lot_departure_text(departure);
    return qc_fail(
        error, QC_ERROR_REFUSED,
        _("this departs from the released recipe (%s), which takes an engineer's release "
          "or a supervisor's deviation; oledqc recipe diff shows more"),
        what);
}

static gboolean admit(QcStation *station, const QcLot *lot, const QcDepartures *departures,
                      const char *reason, GError **error)
{
    g_autofree char *why = NULL;
    if (!qc_entry_note(reason, _("a reason"), &why, error))
        return FALSE;
    for (guint i = 0; i < departures->len; i++) {
        const char *departure = departures->pdata[i];
        if (!find_consent(lot, departure) &&
            !(check_may_depart(station, lot, departure, error) &&
              (!lot ||
               qc_lot_add_event(station, lot, QC_LOT_EVENT_DEVIATED, departure, why, error))))
            return FALSE;
    }
    return TRUE;
}

static void note_withdrawal(const QcRevision *pinned, QcDepartures *departures)
{
    if (pinned->withdrawn.who)
        qc_departures_add(departures, "recipe", "withdrawn", NULL);
}

gboolean qc_lot_pin_recipe(QcStation *station, const QcLot *lot, const QcLot *corrected,
                           const QcRevision *pinned, const QcRecipe *used, QcDepartures *departures,
                           const char *reason, GError **error)
{
    /* Where the recipe leaves the choice, the lot may make it for all its units. */
    QcRecipe narrowed = *pinned->recipe;
    if (!narrowed.fixes_bus) {
        narrowed.bus = used->bus;
        narrowed.fixes_bus = used->fixes_bus;
    }
    if (!narrowed.fixes_supply) {
        narrowed.supply = used->supply;
        narrowed.fixes_supply = used->fixes_supply;
    }
    gboolean as_pinned = qc_profiles_agree(narrowed.profile, used->profile) &&
                         qc_sequences_agree(narrowed.sequence, used->sequence) &&
                         narrowed.bus == used->bus && narrowed.supply == used->supply;
    note_withdrawal(pinned, departures);
    return find_departures(station, &narrowed, used, departures, error) &&
           carry_over(station, lot, corrected, departures, error) &&
           admit(station, lot, departures, reason, error) &&
           store_recipe(station, lot, "pinned", &narrowed, pinned, error) &&
           (as_pinned || store_recipe(station, lot, "deviated", used, NULL, error));
}

gboolean qc_lot_admit_settings(QcStation *station, const QcLot *lot, GError **error)
{
    g_autoptr(QcDepartures) departures = qc_departures_new();
    return qc_settings_ensure_pin(station, NULL, error) &&
           qc_settings_find_departures(station, departures, error) &&
           admit(station, lot, departures, NULL, error);
}

static QcRecipe *pinned_of_module(QcStation *station, const QcProfile *profile,
                                  QcDepartures *departures, gboolean *unreviewed, GError **error)
{
    g_autoptr(QcRevision) pinned = qc_recipe_pinned(station, profile, error);
    if (!pinned)
        return NULL;
    note_withdrawal(pinned, departures);
    *unreviewed = pinned->origin == QC_RECIPE_NOT_REVIEWED;
    return qc_recipe_ref(pinned->recipe);
}

gboolean qc_lot_admit_recipe(QcStation *station, const QcLot *lot, const QcRecipe *used,
                             const char *reason, QcRecipeStanding *standing, GError **error)
{
    g_autoptr(QcDepartures) departures = qc_departures_new();
    standing->unreviewed = lot && lot->unreviewed;
    g_autoptr(QcRecipe) pinned =
        lot ? load_recipe(station, lot, FALSE, error)
            : pinned_of_module(station, used->profile, departures, &standing->unreviewed, error);
    if (!pinned || !find_departures(station, pinned, used, departures, error) ||
        !admit(station, lot, departures, reason, error))
        return FALSE;
    if (find_consent(lot, "recipe withdrawn"))
        qc_departures_add(departures, "recipe", "withdrawn", NULL);
    standing->deviation = qc_departures_parts(departures);
    return TRUE;
}

gboolean qc_lot_deviate(QcStation *station, const char *name, const QcRecipe *recipe,
                        const char *reason, GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot =
        qc_lot_begin_change(station, name, QC_MAY_SUPERVISE, &transaction, error);
    g_autoptr(QcRecipe) pinned =
        lot && qc_lot_check_open(lot, error) ? load_recipe(station, lot, FALSE, error) : NULL;
    const QcProfile *profile = pinned ? qc_lot_profile(station, lot, error) : NULL;
    if (!profile)
        return FALSE;
    g_autoptr(QcDepartures) departures = qc_departures_new();
    QcRecipe used = *recipe;
    used.profile = profile;
    used.serials = pinned->serials;
    return find_departures(station, pinned, &used, departures, error) &&
           admit(station, lot, departures, reason, error) &&
           (lot->recipe_sequence || store_recipe(station, lot, "pinned", pinned, NULL, error)) &&
           store_recipe(station, lot, "deviated", &used, NULL, error) &&
           qc_transaction_commit(transaction, error);
}
