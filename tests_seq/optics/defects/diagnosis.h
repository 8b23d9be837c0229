/* What the checks for defects share. diagnose.h runs them. */
#pragma once

#include "tests_seq/optics/measure/photometry.h"

typedef struct {
    const QcPanelSpec *panel;
    const QcPixelLight *light;
    GArray *defects;
    guint8 *explained;
    GArray *dim;     /* of int: the pixels low enough to be worth a closer look */
    GArray *flagged; /* of int: the pixels with a QcPixelFlag */
    /* Of QcDarkPatch and QcPatch: not yet reported, as a dark zone may explain them. */
    GArray *patches, *faint_patches;
    guint8 *in_faint_patch;
    float *line_gains; /* each row's light over its neighbours', then each column's */
    guint short_lines; /* of the missing lines, those that reach neither end */
    double worst_contrast;
} QcDiagnosis;

typedef struct {
    int x, y, pixels; /* 0 pixels if only an edge of it is known */
    int left, top, right, bottom;
    float contrast;
} QcPatch;

typedef struct {
    int x, y, pixels;
    float share; /* of a lit pixel, on average */
} QcDarkPatch;

/* The defects go to @analysis. Pixels that are not 0 in @hidden, which may be NULL, are not judged.
 */
void qc_diagnosis_init(QcDiagnosis *diagnosis, const QcPixelLight *light, const guint8 *hidden,
                       QcAnalysis *analysis);
void qc_diagnosis_clear(QcDiagnosis *diagnosis);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcDiagnosis, qc_diagnosis_clear)

/* Adds a Major defect. */
QcDefect *qc_report(GArray *defects, const char *kind_name, int x, int y, const char *format, ...)
    G_GNUC_PRINTF(5, 6);
int qc_whole_percent(double share);
/* Keeps the worst of what has been seen, within the limits or not. */
void qc_note_contrast(QcDiagnosis *diagnosis, double contrast);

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

/* The x and y of a defect on this line. */
#define QC_LINE_AT(axis, line) (axis)->rows ? -1 : (line), (axis)->rows ? (line) : -1
void qc_explain_line(QcDiagnosis *diagnosis, const QcAxis *axis, int line);

gboolean qc_patch_is_near(const QcPatch *patch, int x, int y);
/* A pixel's light over the median of those within two of it, but for the @explained (or NULL). */
float qc_share_of_neighbours(const QcPixelLight *light, const guint8 *explained, int index);
/* Whether a pixel is darker than the limit allows against each of its four neighbours. */
gboolean qc_is_lone_dark_pixel(const QcDiagnosis *diagnosis, int index);

/* The checks, in order. The first returns TRUE if it has found wrong_display, which ends it. */
gboolean qc_find_column_offset(QcDiagnosis *diagnosis);
void qc_find_dropped_lines(QcDiagnosis *diagnosis);
void qc_find_tied_lines(QcDiagnosis *diagnosis);
void qc_find_glowing_lines(QcDiagnosis *diagnosis);
void qc_find_bridged_lines(QcDiagnosis *diagnosis);
void qc_find_shrunk_edges(QcDiagnosis *diagnosis);
void qc_find_uneven_lines(QcDiagnosis *diagnosis);
void qc_find_missing_lines(QcDiagnosis *diagnosis);
void qc_find_shorted_pixels(QcDiagnosis *diagnosis);
void qc_find_bright_pixels(QcDiagnosis *diagnosis);
void qc_find_faint_patches(QcDiagnosis *diagnosis);
void qc_find_dark_pixels(QcDiagnosis *diagnosis);
/* Returns the uniformity of the rows of one colour, or NAN if too few pixels work. */
double qc_find_dark_zones(QcDiagnosis *diagnosis, QcColourZone colour);
void qc_report_dark_patches(QcDiagnosis *diagnosis);
void qc_report_faint_patches(QcDiagnosis *diagnosis, double uniformity);

/* The mean of the working pixels of these rows; for grey pictures all three are alike. */
void qc_mean_colour(const QcDiagnosis *diagnosis, QcColourZone rows, double rgb[3]);
