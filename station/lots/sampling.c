#include "station/lots/sampling.h"

#include <glib/gi18n.h>

#include "common/quantity.h"
#include "common/text.h"

const char *const qc_level_names[] = { "S-1", "S-2", "S-3", "S-4", "I", "II", "III", NULL };
const char *const qc_aql_names[] = { "0.010", "0.015", "0.025", "0.040", "0.065", "0.10",
                                     "0.15",  "0.25",  "0.40",  "0.65",  "1.0",   "1.5",
                                     "2.5",   "4.0",   "6.5",   "10",    NULL };

static const struct {
    guint largest_lot;
    char letters[8]; /* by level */
} code_letters[] = {
    { 8, "AAAAAAB" },      { 15, "AAAAABC" },     { 25, "AABBBCD" },        { 50, "ABBCCDE" },
    { 90, "BBCCCEF" },     { 150, "BBCDDFG" },    { 280, "BCDEEGH" },       { 500, "BCDEFHJ" },
    { 1200, "CCEFGJK" },   { 3200, "CDEGHKL" },   { 10000, "CDFGJLM" },     { 35000, "CDFHKMN" },
    { 150000, "DEGJLNP" }, { 500000, "DEGJMPQ" }, { G_MAXUINT, "DEHKNQR" },
};

static const char row_letters[] = "ABCDEFGHJKLMNPQRS";
static const guint sample_sizes[] = { 2,   3,   5,   8,   13,  20,   32,   50,  80,
                                      125, 200, 315, 500, 800, 1250, 2000, 3150 };
#define ROW_R 15

/* Sample sizes and AQLs rise by the same ratio, so in each master table a plan runs along a
 * diagonal, on which row + column is constant. The 0/1 plan has one diagonal, two diagonals of
 * arrows follow, and then come the larger plans. */
#define FIRST_LARGER_PLAN 3
typedef struct {
    int zero_diagonal;
    int plan_count;
    struct {
        guint accept, reject;
    } plans[8];
} MasterTable;

static const MasterTable master_tables[] = {
    [QC_SEVERITY_NORMAL] = { 14,
                             8,
                             { { 1, 2 },
                               { 2, 3 },
                               { 3, 4 },
                               { 5, 6 },
                               { 7, 8 },
                               { 10, 11 },
                               { 14, 15 },
                               { 21, 22 } } },
    [QC_SEVERITY_TIGHTENED] = { 15,
                                7,
                                { { 1, 2 },
                                  { 2, 3 },
                                  { 3, 4 },
                                  { 5, 6 },
                                  { 8, 9 },
                                  { 12, 13 },
                                  { 18, 19 } } },
    [QC_SEVERITY_REDUCED] = { 14,
                              8,
                              { { 0, 2 },
                                { 1, 3 },
                                { 1, 4 },
                                { 2, 5 },
                                { 3, 6 },
                                { 5, 8 },
                                { 7, 10 },
                                { 10, 13 } } },
};

/* Each row starts at column `first_aql`; the columns before it have too few units. */
static const struct {
    guint least_units, first_aql, count;
    int limits[11];
} limit_numbers[] = {
    { 20, 15, 1, { 0 } },
    { 30, 14, 2, { 0, 0 } },
    { 50, 13, 3, { 0, 0, 2 } },
    { 80, 12, 4, { 0, 0, 2, 4 } },
    { 130, 11, 5, { 0, 0, 2, 4, 7 } },
    { 200, 10, 6, { 0, 0, 2, 4, 8, 14 } },
    { 320, 9, 7, { 0, 0, 1, 4, 8, 14, 24 } },
    { 500, 8, 8, { 0, 0, 2, 3, 7, 14, 25, 40 } },
    { 800, 7, 9, { 0, 0, 2, 4, 7, 14, 24, 42, 68 } },
    { 1250, 6, 10, { 0, 0, 2, 4, 7, 13, 24, 40, 69, 110 } },
    { 2000, 5, 11, { 0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181 } },
    { 3150, 4, 11, { 0, 0, 1, 4, 8, 14, 24, 38, 67, 111, 186 } },
    { 5000, 3, 11, { 0, 0, 2, 3, 7, 14, 25, 40, 63, 110, 181 } },
    { 8000, 2, 11, { 0, 0, 2, 4, 7, 14, 24, 42, 68, 105, 181 } },
    { 12500, 1, 11, { 0, 0, 2, 4, 7, 13, 24, 40, 69, 110, 169 } },
    { 20000, 0, 11, { 0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181 } },
    { 31500, 0, 10, { 0, 1, 4, 8, 14, 24, 38, 67, 111, 186 } },
};

static gboolean refuse_choice(const char *text, const char *what, const char *const *names,
                              GError **error)
{
    g_autofree char *excerpt = qc_text_excerpt(text);
    g_autofree char *choices = g_strjoinv(", ", (char **)names);
    return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not %s of MIL-STD-105E; use one of %s"),
                   excerpt, what, choices);
}

gboolean qc_level_parse(const char *text, guint *level, GError **error)
{
    g_autofree char *folded = qc_text_fold(text);
    for (guint i = 0; qc_level_names[i]; i++) {
        const char *name = qc_level_names[i];
        gboolean special_without_hyphen = name[0] == 'S' && strlen(folded) == 2 &&
                                          g_ascii_toupper(folded[0]) == 'S' && folded[1] == name[2];
        if (special_without_hyphen || g_ascii_strcasecmp(folded, name) == 0) {
            *level = i;
            return TRUE;
        }
    }
    return refuse_choice(text, _("an inspection level"), qc_level_names, error);
}

gboolean qc_aql_parse(const char *text, guint *aql, GError **error)
{
    double value = 0;
    if (qc_quantity_parse(text, strchr(text, '%') ? "%" : "", &value, NULL)) {
        for (guint i = 0; qc_aql_names[i]; i++) {
            if (value == g_ascii_strtod(qc_aql_names[i], NULL)) {
                *aql = i;
                return TRUE;
            }
        }
    }
    return refuse_choice(text, _("an AQL"), qc_aql_names, error);
}

char qc_sampling_code_letter(guint lot_size, guint level)
{
    guint row = 0;
    while (lot_size > code_letters[row].largest_lot)
        row++;
    return code_letters[row].letters[level];
}

static int follow_arrows(const MasterTable *table, QcInspectionSeverity severity, int row,
                         int column)
{
    int zero_row = table->zero_diagonal - column;
    int first_row = zero_row + FIRST_LARGER_PLAN;
    if (row >= first_row)
        return MIN(row, first_row + table->plan_count - 1);
    gboolean tightened = severity == QC_SEVERITY_TIGHTENED;
    /* The tightened table has no 0/1 plan in row A: an arrow points down from there. */
    if (row <= zero_row)
        return tightened && zero_row == 0 ? first_row : zero_row;
    /* Between the two, the upper arrow points up and the lower one down; in the tightened table
     * both point down. At a table's edge an arrow points the only way it can. Row S holds just one
     * plan. */
    gboolean up = !tightened && row == zero_row + 1 && zero_row >= 0;
    return up || first_row > ROW_R + tightened ? zero_row : first_row;
}

QcPlan qc_sampling_table_plan(char code_letter, guint aql, QcInspectionSeverity severity)
{
    QcInspectionSeverity inspect_on =
        severity == QC_SEVERITY_DISCONTINUED ? QC_SEVERITY_TIGHTENED : severity;
    const MasterTable *table = &master_tables[inspect_on];
    int row = (int)(strchr(row_letters, code_letter) - row_letters);
    row = follow_arrows(table, inspect_on, row, (int)aql);
    QcPlan plan = { .severity = severity, .letter = row_letters[row], .accept = 0, .reject = 1 };
    g_strlcpy(plan.aql, qc_aql_names[aql], sizeof plan.aql);
    /* Reduced inspection takes the sample size from two rows up. */
    plan.sample_size = sample_sizes[severity == QC_SEVERITY_REDUCED ? MAX(row - 2, 0) : row];
    int larger = row + (int)aql - table->zero_diagonal - FIRST_LARGER_PLAN;
    if (larger >= 0) {
        plan.accept = table->plans[larger].accept;
        plan.reject = table->plans[larger].reject;
    }
    return plan;
}

/* The common letter may itself hold an arrow, which leads to a larger one still. A class keeps its
 * own plan where the common sample is larger than the lot: with that sample's accept number, a
 * small lot might pass with every unit bad. */
static void take_common_letter(const QcPlanRequest *request, char letter, QcPlan *plans)
{
    while (MAX(plans[0].letter, plans[1].letter) > letter) {
        letter = MAX(plans[0].letter, plans[1].letter);
        for (guint i = 0; i < QC_GRADE_COUNT; i++) {
            QcPlan common = qc_sampling_table_plan(letter, request->aql[i], request->severity[i]);
            if (common.sample_size <= request->lot_size)
                plans[i] = common;
        }
    }
}

/* Such a plan has no reduced form. */
static void take_site_plan(const QcPlanRequest *request, QcPlan *plans)
{
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        gboolean tightened = request->severity[i] == QC_SEVERITY_TIGHTENED ||
                             request->severity[i] == QC_SEVERITY_DISCONTINUED;
        QcSiteSample sample = qc_site_plan_sample(request->site_plan, request->lot_size,
                                                  i == QC_DEFECT_MINOR, tightened);
        plans[i].letter = 0;
        plans[i].sample_size = sample.sample_size;
        plans[i].accept = sample.accept;
        plans[i].reject = sample.accept + 1;
    }
}

void qc_sampling_plans(const QcPlanRequest *request, QcPlan plans[QC_GRADE_COUNT])
{
    char letter = qc_sampling_code_letter(request->lot_size, request->level);
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        plans[i] = qc_sampling_table_plan(letter, request->aql[i], request->severity[i]);
    if (request->site_plan)
        take_site_plan(request, plans);
    else if (request->common_letter)
        take_common_letter(request, letter, plans);
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        plans[i].sample_size = MIN(plans[i].sample_size, request->lot_size);
        /* Table I starts at 2. A single unit is simply inspected, and must be good. */
        if (request->lot_size == 1) {
            plans[i].accept = 0;
            plans[i].reject = 1;
        }
    }
}

gboolean qc_sampling_plan_lot(const QcLot *lot,
                              const QcInspectionSeverity severities[QC_GRADE_COUNT],
                              QcLotClass classes[QC_GRADE_COUNT], GError **error)
{
    g_autoptr(QcSitePlan) site_plan =
        lot->site_table ? qc_site_plan_of_text(lot->site_table) : NULL;
    if (lot->site_table && !site_plan)
        return qc_fail(error, QC_ERROR_STORAGE,
                       "lot %s has lost its sampling table; run oledqc verify", lot->name);
    QcPlanRequest request = { .lot_size = lot->size,
                              .site_plan = site_plan,
                              .severity = { severities[0], severities[1] },
                              .common_letter = lot->common_letter };
    if (!qc_level_parse(lot->level, &request.level, error) ||
        !qc_aql_parse(classes[0].plan.aql, &request.aql[0], error) ||
        !qc_aql_parse(classes[1].plan.aql, &request.aql[1], error))
        return FALSE;
    QcPlan plans[QC_GRADE_COUNT];
    qc_sampling_plans(&request, plans);
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        classes[i].plan = plans[i];
    return TRUE;
}

int qc_sampling_limit_number(guint units, guint aql)
{
    /* Past the table's edge, the last row that has this column holds: a stricter limit. */
    for (int row = G_N_ELEMENTS(limit_numbers) - 1; row >= 0; row--) {
        guint first = limit_numbers[row].first_aql;
        if (units >= limit_numbers[row].least_units && aql < first + limit_numbers[row].count)
            return aql < first ? -1 : limit_numbers[row].limits[aql - first];
    }
    return -1;
}
