/* A site's own sampling plan: the [sampling] sections of a profile or of the station file. */
#pragma once

#include "common/ini/ini.h"

typedef struct QcSitePlan QcSitePlan;

/* Sets @plan to NULL if the file has none. A table must take in every lot size exactly once. */
gboolean qc_site_plan_read(QcIni *ini, QcSitePlan **plan, GError **error) QC_MUST_CHECK;
/* Only that the file's tables are sound. */
gboolean qc_site_plan_check(QcIni *ini, GError **error) QC_MUST_CHECK;
/* From a text that has been checked, such as a profile's. NULL if it has none. */
QcSitePlan *qc_site_plan_of_text(const char *text);
void qc_site_plan_free(QcSitePlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSitePlan, qc_site_plan_free)

const char *qc_site_plan_name(const QcSitePlan *plan);
/* Its sections alone, in one spelling. */
const char *qc_site_plan_text(const QcSitePlan *plan);

typedef struct {
    guint sample_size; /* never more than the lot */
    guint accept;      /* always less than the sample */
} QcSiteSample;

/* Without a table of its own, Minor follows Major, and tightened inspection takes 1.6 times the
 * sample with the same accept number, which is the step from one code letter to the next. */
QcSiteSample qc_site_plan_sample(const QcSitePlan *plan, guint lot_size, gboolean minor,
                                 gboolean tightened);
