/* A state as a shape, for eyes that are far away or do not tell red from green: a disc with a
 * tick, a square with a cross, a triangle. It is drawn in the CSS colour. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
    QC_SHAPE_WAITING,
    QC_SHAPE_READY,
    QC_SHAPE_BUSY,
    QC_SHAPE_PASS,
    QC_SHAPE_FAIL,
    QC_SHAPE_ERROR,
    QC_SHAPE_STOPPED,
    QC_SHAPE_LOOK,
    QC_SHAPE_SKIPPED,
} QcShape;

#define QC_TYPE_MARK (qc_mark_get_type())
G_DECLARE_FINAL_TYPE(QcMark, qc_mark, QC, MARK, GtkDrawingArea)

/* In the shape's own colour, for lists. */
GtkWidget *qc_mark_new(QcShape shape, int size);
void qc_mark_set_shape(QcMark *self, QcShape shape);
/* Gives @widget the CSS class of @shape ("is-pass") in place of any other shape's. */
void qc_shape_apply_style(QcShape shape, GtkWidget *widget);
