/* One frame that is kept, and the waiting for it. */
#pragma once

#include "tests_seq/optics/capture/glance.h"
#include "tests_seq/optics/capture/live.h"

typedef struct {
    QcFrame *frame; /* NULL once developed; the next two are NULL until then */
    QcImage *image;
    QcGlance *glance;
    QcImage *peak; /* see qc_frame_develop_joined() */
    QcFrameTimes times;
    QcExposure exposure;
} QcShot;

/* Takes @frame. */
QcShot *qc_shot_new(QcFrame *frame);
/* Does nothing the second time. */
gboolean qc_shot_develop(QcShot *shot, GError **error) QC_MUST_CHECK;
void qc_shot_free(QcShot *shot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcShot, qc_shot_free)

/* A damaged frame counts as lost, until a check has met so many. */
#define QC_MOST_DAMAGED_FRAMES 8
/* For how long a frame may be overdue, on top of so many frame periods. */
#define QC_PATIENCE_NS (500 * QC_MS)
#define QC_LATE_FRAMES 3

/* The next frame with a settled exposure that began at or after @from_ns, developed. */
QcShot *qc_live_take(const QcLiveHost *host, QcCamera *camera, gint64 from_ns, GError **error);
/* Until @due_ns, or for a moment if that has passed, but never so long that frames pile up. */
gboolean qc_live_doze(const QcLiveHost *host, gint64 due_ns, gint64 period_ns, GError **error)
    QC_MUST_CHECK;
/* Says that no frame came, and returns FALSE. */
gboolean qc_live_fail_silent(GError **error);
