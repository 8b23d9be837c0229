#include <glib/gi18n.h>

#include "common/date.h"
#include "db/lots/store.h"
#include "station/entry_text.h"
#include "station/lots/lot_events.h"
#include "station/lots/sampling.h"
#include "station/recipes/choice.h"
#include "station/recipes/settings_pin.h"
#include "station/suppliers/lot_switching.h"
#include "station/suppliers/lot_switching_guard.h"

/* A lot being opened. */
typedef struct {
    QcStation *station;
    const QcLotRequest *request;
    QcLot *lot;
    QcLot *parent; /* the lot that it resubmits or samples, or NULL */
    QcRecipe *recipe;
    QcRevision *pinned;
    QcDepartures *departures;
} Opening;

static void opening_clear(Opening *opening)
{
    qc_lot_free(opening->lot);
    qc_lot_free(opening->parent);
    g_clear_pointer(&opening->recipe, qc_recipe_unref);
    qc_revision_free(opening->pinned);
    g_ptr_array_unref(opening->departures);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Opening, opening_clear)

static gboolean take_texts(Opening *opening, GError **error)
{
    const QcLotRequest *request = opening->request;
    QcLot *lot = opening->lot;
    gboolean taken = FALSE;
    lot->name = qc_entry_name(request->name, _("a lot's name"), error);
    if (!lot->name || !qc_entry_note(request->note, _("a note"), &lot->note, error) ||
        !qc_entry_optional_name(request->supplier, _("a supplier"), &lot->supplier, error) ||
        !qc_db_lot_name_taken(qc_station_db(opening->station), lot->name, &taken, error))
        return FALSE;
    if (taken)
        return qc_fail(error, QC_ERROR_REFUSED, _("there is already a lot %s"), lot->name);
    if (request->delivered && *request->delivered) {
        lot->delivered = qc_date_parse(request->delivered, QC_DATE_ORDER_UNKNOWN, NULL, error);
        return lot->delivered != NULL;
    }
    return TRUE;
}

static gboolean take_references(Opening *opening, GError **error)
{
    const QcLotRequest *request = opening->request;
    QcLot *lot = opening->lot;
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++) {
        const char *given = request->references[which];
        if (!qc_entry_optional_name(given || !opening->parent ? given
                                                              : opening->parent->references[which],
                                    _(qc_reference_titles[which]), &lot->references[which], error))
            return FALSE;
    }
    lot->boxes = request->boxes ? g_array_ref(request->boxes) : NULL;
    lot->corrects_id = request->corrects ? g_strdup(request->corrects->id) : NULL;
    const char *own_code = opening->parent ? NULL : lot->references[QC_REFERENCE_SUPPLIER_LOT];
    return qc_entry_optional_name(request->code ? request->code : own_code, _("a lot's name"),
                                  &lot->code, error);
}

static gboolean follow_original(Opening *opening, GError **error)
{
    const QcLot *original = opening->parent;
    QcLot *lot = opening->lot;
    if (original->state != QC_LOT_REJECTED || original->mode == QC_MODE_PRODUCTION)
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("only a lot whose sample was rejected can be resubmitted, and %s is not one"),
            original->name);
    lot->resubmits_id = g_strdup(original->id);
    lot->mode = original->mode;
    lot->size = lot->size ? lot->size : original->size;
    if (!lot->delivered)
        lot->delivered = g_strdup(original->delivered);
    return qc_station_allows(opening->station, QC_MAY_SUPERVISE, error);
}

static gboolean follow_source(Opening *opening, GError **error)
{
    const QcLot *source = opening->parent;
    if (source->mode != QC_MODE_PRODUCTION || source->state != QC_LOT_ACCEPTED)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("an outgoing sample is drawn from a closed production lot with good "
                         "units, and %s is not one"),
                       source->name);
    g_autoptr(GPtrArray) good =
        qc_db_good_serials(qc_station_db(opening->station), source->id, error);
    if (!good)
        return FALSE;
    if (opening->lot->size && opening->lot->size != good->len)
        return qc_fail(error, QC_ERROR_INPUT, _("lot %s has %u good units; leave the size out"),
                       source->name, good->len);
    opening->lot->source_id = g_strdup(source->id);
    opening->lot->mode = QC_MODE_OUTGOING;
    opening->lot->size = good->len;
    return TRUE;
}

static gboolean take_parent(Opening *opening, GError **error)
{
    const QcLotRequest *request = opening->request;
    const char *name = request->resubmits ? request->resubmits : request->source;
    if (!name)
        return request->mode != QC_MODE_OUTGOING ||
               qc_fail(error, QC_ERROR_INPUT, _("an outgoing sample needs its production lot"));
    if ((request->resubmits && request->source) || request->mode == QC_MODE_PRODUCTION)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("a lot is only one of production, a resubmission and an outgoing sample"));
    opening->parent = qc_db_lot_load(qc_station_db(opening->station), name, error);
    if (!opening->parent)
        return FALSE;
    if (opening->parent->simulated != opening->lot->simulated)
        return qc_fail(error, QC_ERROR_REFUSED, _("simulated and real lots are never linked"));
    if (!opening->lot->supplier)
        opening->lot->supplier = g_strdup(opening->parent->supplier);
    return request->resubmits ? follow_original(opening, error) : follow_source(opening, error);
}

/* What was chosen or allowed for a mistyped lot stays only with the same goods. */
static const QcLot *same_goods(const Opening *opening)
{
    const QcLotRequest *request = opening->request;
    const QcLot *old = request->corrects;
    const char *module = request->profile ? request->profile->id : request->module;
    const char *supplier = opening->lot->supplier ? opening->lot->supplier : "";
    return old && (!module || g_str_equal(module, old->module)) &&
                   g_str_equal(supplier, old->supplier)
               ? old
               : NULL;
}

static QcRecipe *choose_recipe(const Opening *opening, GError **error)
{
    const QcLotRequest *request = opening->request;
    const QcLot *earlier = opening->parent ? opening->parent : request->corrects;
    QcRecipeChoice choice = { request->module, request->profile, request->sequence,
                              request->bus,    request->supply,  .encoding = request->encoding };
    if (!choice.profile && !choice.module && !earlier) {
        qc_fail(error, QC_ERROR_INPUT, _("a lot needs a module"));
        return NULL;
    }
    g_autoptr(QcRecipe) old = earlier ? qc_lot_recipe(opening->station, earlier, error) : NULL;
    if (earlier && !old)
        return NULL;
    if (old && same_goods(opening) && request->corrects->deviation)
        return qc_recipe_vary(old, &choice, error);
    if (old && !choice.profile && !choice.module)
        choice.profile = old->profile;
    if (old && same_goods(opening)) {
        choice.bus = !choice.bus && old->fixes_bus ? qc_bus_names[old->bus] : choice.bus;
        choice.supply =
            !choice.supply && old->fixes_supply ? qc_supply_names[old->supply] : choice.supply;
    }
    return qc_recipe_choose(opening->station, &choice, error);
}

static gboolean take_profile(Opening *opening, GError **error)
{
    const QcLot *parent = opening->parent;
    opening->recipe = choose_recipe(opening, error);
    const QcProfile *profile = opening->recipe ? opening->recipe->profile : NULL;
    opening->pinned = profile ? qc_recipe_pinned(opening->station, profile, error) : NULL;
    if (!opening->pinned)
        return FALSE;
    if (parent && g_ascii_strcasecmp(parent->module, profile->id) != 0)
        return qc_fail(error, QC_ERROR_REFUSED, _("lot %s is of %s, not %s"), parent->name,
                       parent->module, profile->id);
    QcLot *lot = opening->lot;
    lot->module = g_strdup(opening->pinned->recipe->profile->id);
    lot->warranty_months = profile->warranty_months;
    lot->allowed_celsius = profile->room_celsius;
    lot->allowed_humidity_percent = profile->room_humidity_percent;
    return TRUE;
}

typedef gboolean (*Parser)(const char *text, guint *index, GError **error);

/* @chosen is what will be used, and @pinned what the recipe and the pinned settings call for. */
static gboolean choose(Opening *opening, const char *part, Parser parse, const char *const *names,
                       const char *chosen, const char *pinned, guint *index, GError **error)
{
    guint pinned_index = 0;
    if (!parse(pinned, &pinned_index, error) || !parse(chosen, index, error))
        return FALSE;
    if (*index != pinned_index)
        qc_departures_add(opening->departures, part, names[*index], NULL);
    return TRUE;
}

static const char *either(const char *first, const char *second)
{
    return first ? first : second;
}

/* A table in the profile is part of the recipe. One in the station file goes before it, and is a
 * departure until the settings are pinned. */
static void take_site_plan(Opening *opening, gboolean settings_pinned)
{
    const QcSitePlan *of_station = qc_station_settings(opening->station)->lots->site_plan;
    g_autoptr(QcSitePlan) own = qc_site_plan_of_text(opening->recipe->profile->text);
    const QcSitePlan *plan = of_station ? of_station : own;
    if (!plan)
        return;
    opening->lot->site_plan = g_strdup(qc_site_plan_name(plan));
    opening->lot->site_table = g_strdup(qc_site_plan_text(plan));
    opening->lot->code_letter = 0;
    if (!settings_pinned && !(own && g_str_equal(qc_site_plan_text(own), qc_site_plan_text(plan))))
        qc_departures_add(opening->departures, "sampling", qc_site_plan_name(plan), NULL);
}

static gboolean take_level_and_aqls(Opening *opening, GError **error)
{
    const QcLotPolicy *policy = qc_station_settings(opening->station)->lots;
    const QcLotRequest *request = opening->request;
    const QcProfile *profile = opening->recipe->profile,
                    *released = opening->pinned->recipe->profile;
    gboolean settings_pinned = FALSE;
    if (!qc_settings_ensure_pin(opening->station, &settings_pinned, error))
        return FALSE;
    const QcLotPolicy *agreed = settings_pinned ? policy : &(QcLotPolicy){ 0 };
    const char *parts[] = { "major_aql", "minor_aql" };
    QcUsualSampling pinned = qc_lot_policy_sampling(agreed, released);
    QcLot *lot = opening->lot;
    const char *asked[] = { request->major_aql, request->minor_aql };
    QcUsualSampling usual = qc_lot_policy_sampling(policy, profile);
    const QcLot *earlier = same_goods(opening);
    if (!earlier && lot->resubmits_id)
        earlier = opening->parent;
    if (earlier) {
        usual.aql[0] = earlier->classes[0].plan.aql;
        usual.aql[1] = earlier->classes[1].plan.aql;
        usual.level = earlier->level;
    }
    guint index = 0;
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        if (!choose(opening, parts[i], qc_aql_parse, qc_aql_names, either(asked[i], usual.aql[i]),
                    pinned.aql[i], &index, error))
            return FALSE;
        g_strlcpy(lot->classes[i].plan.aql, qc_aql_names[index], sizeof lot->classes[i].plan.aql);
    }
    if (!choose(opening, "level", qc_level_parse, qc_level_names,
                either(request->level, usual.level), pinned.level, &index, error))
        return FALSE;
    g_strlcpy(lot->level, qc_level_names[index], sizeof lot->level);
    lot->common_letter = policy->common_letter;
    if (lot->mode == QC_MODE_PRODUCTION) {
        lot->stop_after = policy->stop_after;
        return TRUE;
    }
    lot->code_letter = qc_sampling_code_letter(lot->size, index);
    take_site_plan(opening, settings_pinned);
    return TRUE;
}

static gboolean make_plans(Opening *opening, GError **error)
{
    QcLot *lot = opening->lot;
    if (lot->mode == QC_MODE_PRODUCTION) {
        for (guint i = 0; i < QC_GRADE_COUNT; i++) {
            lot->classes[i].plan.sample_size = lot->size;
            lot->classes[i].reason = g_strdup(N_("Production tests every unit"));
        }
        return TRUE;
    }
    if (!lot->resubmits_id)
        return qc_switching_plan(opening->station, lot, lot->classes, error) &&
               (opening->request->may_wait || qc_lot_check_not_discontinued(lot, error));
    QcInspectionSeverity severity =
        opening->request->resubmit_on_normal ? QC_SEVERITY_NORMAL : QC_SEVERITY_TIGHTENED;
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        lot->classes[i].reason = g_strconcat(N_("Set by a supervisor for a resubmitted lot"), ": ",
                                             opening->parent->name, NULL);
    return qc_sampling_plan_lot(lot, (QcInspectionSeverity[]){ severity, severity }, lot->classes,
                                error);
}

static gboolean describe(Opening *opening, GError **error)
{
    const QcLotRequest *request = opening->request;
    QcLot *lot = opening->lot;
    lot->id = g_uuid_string_random();
    lot->size = request->size;
    lot->mode = request->mode;
    lot->simulated = qc_station_settings(opening->station)->simulated;
    lot->seed = request->has_seed ? request->seed : g_random_int();
    lot->opened = qc_station_stamp(opening->station);
    if (!take_texts(opening, error) || !take_parent(opening, error) ||
        !take_references(opening, error) || !take_profile(opening, error))
        return FALSE;
    if (lot->size < 1 || lot->size > QC_MAX_LOT_SIZE)
        return qc_fail(error, QC_ERROR_INPUT, _("a lot has from 1 to %d units"), QC_MAX_LOT_SIZE);
    if (!lot->supplier)
        lot->supplier = g_strdup("");
    lot->history = qc_switching_history(lot->supplier, lot->module, lot->mode, lot->simulated);
    return take_level_and_aqls(opening, error) && make_plans(opening, error);
}

QcLot *qc_lot_open(QcStation *station, const QcLotRequest *request, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_auto(Opening) opening = { station, request, g_new0(QcLot, 1),
                                .departures = qc_departures_new() };
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    if (!transaction || !qc_station_allows(station, QC_MAY_TEST, error) ||
        !describe(&opening, error) || !qc_switching_check_opening(station, opening.lot, error) ||
        !qc_db_lot_add(db, opening.lot, opening.recipe->profile->text, error) ||
        !qc_lot_add_event(station, opening.lot, QC_LOT_EVENT_PLANNED, NULL, NULL, error) ||
        !qc_lot_pin_recipe(station, opening.lot, same_goods(&opening), opening.pinned,
                           opening.recipe, opening.departures, request->reason, error))
        return NULL;
    g_autoptr(QcLot) stored = qc_db_lot_load(db, opening.lot->id, error);
    return stored && qc_transaction_commit(transaction, error) ? g_steal_pointer(&stored) : NULL;
}
