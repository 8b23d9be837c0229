/* What a test's record keeps of the glass, as attachments: "glass_marks" lists what the side light
 * showed and where to clean, and "glass" is the side-lit picture with those marks ringed. A unit
 * with nothing on its glass has neither. */
#pragma once

#include "tests_seq/optics/analysis.h"

#define QC_GLASS_PICTURE "glass"

typedef struct {
    guint width, height; /* of the panel */
    GArray *marks;       /* of QcGlassMark, the largest first */
    GArray *to_clean;    /* of QcPoint, in display pixels, if the test ended for dirt */
} QcGlassRecord;

/* @picture is the side-lit one, or NULL. With @dirty, the defects are the places to clean. */
void qc_glass_record_attach(QcRecord *record, const QcAnalysis *analysis, const QcImage *picture,
                            gboolean dirty);
/* NULL if @record has none that can be read. */
QcGlassRecord *qc_glass_record_read(const QcRecord *record);
void qc_glass_record_free(QcGlassRecord *glass);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcGlassRecord, qc_glass_record_free)
/* Writes the member "glass". */
void qc_glass_marks_write_json(const GArray *marks, QcJson *json);
/* Writes the members "glass" and "clean_at". */
void qc_glass_record_write_json(const QcGlassRecord *glass, QcJson *json);
