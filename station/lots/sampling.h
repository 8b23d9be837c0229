/* MIL-STD-105E single sampling plans. Levels and AQLs are indexes into the lists of names. */
#pragma once

#include "db/lots/lot.h"
#include "tests_seq/profile/site_plan.h"

extern const char *const qc_level_names[]; /* "S-1" to "III"; NULL-terminated */
extern const char *const qc_aql_names[];   /* "0.010" to "10" */

/* In any letter case, with or without the hyphen. */
gboolean qc_level_parse(const char *text, guint *level, GError **error) QC_MUST_CHECK;
/* "1", "1.0" and "1,00 %" are the same. A value between the columns is refused. */
gboolean qc_aql_parse(const char *text, guint *aql, GError **error) QC_MUST_CHECK;

/* Table I. */
char qc_sampling_code_letter(guint lot_size, guint level);
/* Tables II-A, II-B and II-C, with the arrows followed. */
QcPlan qc_sampling_table_plan(char code_letter, guint aql, QcInspectionSeverity severity);

typedef struct {
    guint lot_size, level;
    guint aql[QC_GRADE_COUNT];
    QcInspectionSeverity severity[QC_GRADE_COUNT];
    gboolean common_letter;      /* both classes take the code letter of the larger sample */
    const QcSitePlan *site_plan; /* in place of the level and the tables, or NULL */
} QcPlanRequest;

/* The plans for a lot, with no sample larger than the lot. */
void qc_sampling_plans(const QcPlanRequest *request, QcPlan plans[QC_GRADE_COUNT]);

/* The same for a lot whose size, level, common_letter and site_table are set, and the AQLs of
 * @classes. */
gboolean qc_sampling_plan_lot(const QcLot *lot,
                              const QcInspectionSeverity severities[QC_GRADE_COUNT],
                              QcLotClass classes[QC_GRADE_COUNT], GError **error) QC_MUST_CHECK;

/* Table VIII: the most defectives among @units that allow reduced inspection; -1 for too few. */
int qc_sampling_limit_number(guint units, guint aql);
