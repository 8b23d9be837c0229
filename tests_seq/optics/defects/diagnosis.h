/* Names the defects. The checks run from the widest cause to the narrowest, and each marks the
 * pixels that it has explained, so that one cause gives one defect. */
#pragma once

#include "tests_seq/optics/measure/photometry.h"

typedef struct {
    const QcPanelSpec *panel;
    const QcPixelLight *light;
    GArray *defects;
    guint8 *explained;
    GArray *dim;     /* of int: the pixels low enough to be worth a closer look */
    GArray *flagged; /* of int: the pixels with a QcPixelFlag */
    GArray *patches; /* of QcDarkPatch: not yet reported, as a dark zone may explain them */
} QcDiagnosis;

typedef struct {
    int x, y, pixels;
    float share; /* of a lit pixel, on average */
} QcDarkPatch;

/* The defects go to @analysis. */
void qc_diagnosis_init(QcDiagnosis *diagnosis, const QcPixelLight *light, QcAnalysis *analysis);
void qc_diagnosis_clear(QcDiagnosis *diagnosis);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcDiagnosis, qc_diagnosis_clear)

/* Adds a Major defect. */
void qc_report(GArray *defects, const char *kind_name, int x, int y, const char *format, ...)
    G_GNUC_PRINTF(5, 6);

/* Rows or columns of a plane. */
typedef struct {
    const char *name;
    gboolean rows;
    int count, length;
    int along, across; /* index steps within a line, and to the next line */
} QcAxis;

QcAxis qc_axis(QcSize size, gboolean rows);
static inline int qc_axis_line(const QcAxis *axis, int index)
{
    return axis->rows ? index / axis->length : index % axis->count;
}
static inline int qc_axis_position(const QcAxis *axis, int index)
{
    return axis->rows ? index % axis->length : index / axis->count;
}

/* Whether a pixel is darker than the limit allows against each of its four neighbours. */
gboolean qc_is_lone_dark_pixel(const QcDiagnosis *diagnosis, int index);

/* The checks, in order. The two that return TRUE have found wrong_display, which ends it. */
gboolean qc_find_wrong_display(QcDiagnosis *diagnosis);
gboolean qc_find_column_offset(QcDiagnosis *diagnosis);
void qc_find_shorted_lines(QcDiagnosis *diagnosis);
void qc_find_missing_lines(QcDiagnosis *diagnosis);
void qc_find_shorted_pixels(QcDiagnosis *diagnosis);
void qc_find_dark_pixels(QcDiagnosis *diagnosis);
/* Returns the uniformity, or NAN if too few pixels work. @mean_rgb picks the channels to judge. */
double qc_find_dark_zones(QcDiagnosis *diagnosis, const double mean_rgb[3]);
void qc_report_dark_patches(QcDiagnosis *diagnosis);

/* Runs them all, and fills in the defects, uniformity and colour of @analysis. */
void qc_diagnose(const QcPixelLight *light, QcAnalysis *analysis);
