#include "reports/suppliers/scorecard.h"

#include "common/stored_time.h"
#include "db/results/search.h"
#include "reports/stats/oc_curve.h"

#include <math.h>

#define PAGE_OF_LOTS 200
#define TAIL 0.025

typedef struct {
    QcDb *db;
    const QcScorecardFilter *filter;
    QcScorecard *card;
    GHashTable *by_key; /* QcSupplierScore */
    const QcSupplierRules *rules;
    const char *wanted; /* the identity of the filter's supplier, or NULL */
} Gathering;

static QcScore *score_new(const char *quarter)
{
    QcScore *score = g_new0(QcScore, 1);
    g_strlcpy(score->quarter, quarter, sizeof score->quarter);
    score->defects = qc_tallies_new();
    score->severity = QC_SEVERITY_REDUCED;
    return score;
}

static void score_free(gpointer score)
{
    g_array_unref(((QcScore *)score)->defects);
    g_free(score);
}

static void standing_clear(gpointer standing)
{
    g_free(((QcModuleStanding *)standing)->module);
}

static void supplier_free(gpointer data)
{
    QcSupplierScore *supplier = data;
    g_free(supplier->name);
    score_free(supplier->total);
    g_ptr_array_unref(supplier->quarters);
    g_array_unref(supplier->modules);
    g_ptr_array_unref(supplier->requests);
    g_free(supplier);
}

void qc_scorecard_free(QcScorecard *card)
{
    g_free(card->since);
    g_free(card->until);
    g_ptr_array_unref(card->suppliers);
    g_free(card);
}

static QcSupplierScore *find_supplier(Gathering *gathering, const char *identity, const QcLot *lot)
{
    QcSupplierScore *supplier = g_hash_table_lookup(gathering->by_key, identity);
    if (supplier)
        return supplier;
    supplier = g_new(QcSupplierScore, 1);
    *supplier = (QcSupplierScore){ g_strdup(lot->supplier), score_new(""),
                                   g_ptr_array_new_with_free_func(score_free),
                                   g_array_new(FALSE, FALSE, sizeof(QcModuleStanding)),
                                   g_ptr_array_new_with_free_func((GDestroyNotify)qc_ncr_free) };
    g_array_set_clear_func(supplier->modules, standing_clear);
    g_hash_table_insert(gathering->by_key, g_strdup(identity), supplier);
    g_ptr_array_add(gathering->card->suppliers, supplier);
    return supplier;
}

static QcScore *find_quarter(QcSupplierScore *supplier, const char *day)
{
    int month = (int)g_ascii_strtoll(day + strlen("2026-"), NULL, 10);
    g_autofree char *name = g_strdup_printf("%.4s Q%d", day, (month + 2) / 3);
    guint place = 0;
    for (; place < supplier->quarters->len; place++) {
        QcScore *score = supplier->quarters->pdata[place];
        if (g_str_equal(score->quarter, name))
            return score;
        if (strcmp(score->quarter, name) > 0)
            break;
    }
    g_ptr_array_insert(supplier->quarters, (int)place, score_new(name));
    return supplier->quarters->pdata[place];
}

static void count_lot(QcScore *score, const QcLot *lot)
{
    static const guint strictness[] = { [QC_SEVERITY_REDUCED] = 0,
                                        [QC_SEVERITY_NORMAL] = 1,
                                        [QC_SEVERITY_TIGHTENED] = 2,
                                        [QC_SEVERITY_DISCONTINUED] = 3 };
    score->caveats |= qc_lot_caveats(lot);
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        if (strictness[lot->classes[i].plan.severity] > strictness[score->severity])
            score->severity = lot->classes[i].plan.severity;
    if (lot->resubmits_id)
        return;
    score->lots++;
    score->accepted += lot->state == QC_LOT_ACCEPTED;
    score->received += lot->size;
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        score->rates[i].inspected += lot->classes[i].inspected;
        score->rates[i].defectives += lot->classes[i].defectives;
    }
}

/* A unit counts once for each kind of defect that it has. */
static gboolean count_defects(const QcStoredRecord *result, gpointer scores, GError **error)
{
    const GArray *defects = result->record->defects;
    g_autoptr(GHashTable) kinds = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; result->counted && i < defects->len; i++) {
        const QcDefect *defect = &g_array_index(defects, QcDefect, i);
        if (!g_hash_table_add(kinds, defect->kind_name))
            continue;
        for (QcScore **score = scores; *score; score++)
            qc_tallies_add((*score)->defects, defect->kind_name,
                           defect->severity == QC_DEFECT_MINOR);
    }
    return TRUE;
}

static gboolean add_standing(Gathering *gathering, QcSupplierScore *supplier, const QcLot *lot,
                             GError **error)
{
    for (guint i = 0; i < supplier->modules->len; i++)
        if (!g_ascii_strcasecmp(g_array_index(supplier->modules, QcModuleStanding, i).module,
                                lot->module))
            return TRUE;
    QcModuleStanding standing = { NULL };
    if (!gathering->rules->severities(gathering->rules->data, lot, standing.severities, error))
        return FALSE;
    standing.module = g_strdup(lot->module);
    g_array_append_val(supplier->modules, standing);
    return TRUE;
}

static gboolean add_request(QcDb *db, QcSupplierScore *supplier, QcScore *quarter, const QcLot *lot,
                            GError **error)
{
    g_autoptr(QcNcr) ncr = qc_db_ncr_load(db, lot->id, error);
    if (!ncr || !ncr->request || ncr->closing)
        return ncr != NULL;
    quarter->open_requests++;
    supplier->total->open_requests++;
    g_ptr_array_add(supplier->requests, g_steal_pointer(&ncr));
    return TRUE;
}

static gboolean add_lot(Gathering *gathering, const QcLot *lot, GError **error)
{
    const QcScorecardFilter *filter = gathering->filter;
    g_autofree char *day = qc_time_format(lot->closed.time_us, lot->closed.utc_offset_s, "%F");
    g_autofree char *identity = gathering->rules->identity(gathering->rules->data, lot->supplier);
    if (!day || lot->state == QC_LOT_OPEN || lot->mode != QC_MODE_INCOMING ||
        !lot->simulated != !filter->simulated ||
        (filter->since && strcmp(day, filter->since) < 0) ||
        (filter->until && strcmp(day, filter->until) > 0) ||
        (gathering->wanted && !g_str_equal(gathering->wanted, identity)))
        return TRUE;
    QcSupplierScore *supplier = find_supplier(gathering, identity, lot);
    QcScore *scores[] = { find_quarter(supplier, day), supplier->total, NULL };
    count_lot(scores[0], lot);
    count_lot(scores[1], lot);
    gboolean has_defects = !lot->resubmits_id && (lot->classes[QC_DEFECT_MAJOR].defectives ||
                                                  lot->classes[QC_DEFECT_MINOR].defectives);
    return add_standing(gathering, supplier, lot, error) &&
           (!has_defects ||
            qc_db_lot_each_result(gathering->db, lot, 0, count_defects, scores, error)) &&
           (lot->state != QC_LOT_REJECTED ||
            add_request(gathering->db, supplier, scores[0], lot, error));
}

static gboolean add_lots(Gathering *gathering, GError **error)
{
    gint64 cursor = 0;
    for (guint count = PAGE_OF_LOTS; count == PAGE_OF_LOTS;) {
        g_autoptr(GPtrArray) lots =
            qc_db_search_lots(gathering->db, &(QcSearch){ 0 }, &cursor, PAGE_OF_LOTS, error);
        if (!lots)
            return FALSE;
        for (count = 0; count < lots->len; count++)
            if (!add_lot(gathering, lots->pdata[count], error))
                return FALSE;
    }
    return TRUE;
}

static void finish_score(gpointer data, gpointer unused)
{
    QcScore *score = data;
    qc_tallies_sort(score->defects);
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        QcDefectRate *rate = &score->rates[i];
        guint n = rate->inspected, found = rate->defectives;
        rate->ppm = rate->low_ppm = rate->high_ppm = NAN;
        if (n == 0)
            continue;
        rate->ppm = 1e6 * found / n;
        rate->low_ppm = found > 0 ? 1e6 * qc_oc_quality_at(n, found - 1, 1 - TAIL) : 0;
        rate->high_ppm = found < n ? 1e6 * qc_oc_quality_at(n, found, TAIL) : 1e6;
    }
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return g_ascii_strcasecmp((*(QcSupplierScore *const *)a)->name,
                              (*(QcSupplierScore *const *)b)->name);
}

QcScorecard *qc_scorecard_load(QcDb *db, const QcScorecardFilter *filter,
                               const QcSupplierRules *rules, GError **error)
{
    g_autoptr(QcScorecard) card = g_new(QcScorecard, 1);
    *card = (QcScorecard){ filter->simulated, g_strdup(filter->since), g_strdup(filter->until),
                           g_ptr_array_new_with_free_func(supplier_free) };
    g_autoptr(GHashTable) by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *wanted =
        filter->supplier ? rules->identity(rules->data, filter->supplier) : NULL;
    g_autoptr(QcTransaction) snapshot = qc_db_begin_read(db, error);
    if (!snapshot || !add_lots(&(Gathering){ db, filter, card, by_key, rules, wanted }, error))
        return NULL;
    for (guint i = 0; i < card->suppliers->len; i++) {
        QcSupplierScore *supplier = card->suppliers->pdata[i];
        finish_score(supplier->total, NULL);
        g_ptr_array_foreach(supplier->quarters, finish_score, NULL);
    }
    g_ptr_array_sort(card->suppliers, compare_names);
    return g_steal_pointer(&card);
}
