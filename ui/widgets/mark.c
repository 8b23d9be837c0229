#include "ui/widgets/mark.h"

#include "ui/widgets/paint.h"

struct _QcMark {
    GtkDrawingArea parent;
    QcShape shape;
};

G_DEFINE_FINAL_TYPE(QcMark, qc_mark, GTK_TYPE_DRAWING_AREA)

/* Every shape is drawn on a square of 100. */

static void begin_cutting(cairo_t *cr)
{
    cairo_fill(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_CLEAR);
}

static void draw_waiting(cairo_t *cr)
{
    cairo_arc(cr, 50, 50, 42, 0, 2 * G_PI);
}

static void draw_ready(cairo_t *cr)
{
    cairo_set_line_width(cr, 7);
    qc_paint_rounded_rectangle(cr, 6, 14, 88, 50, 7);
    qc_paint_polyline(cr, (double[]){ 28, 64, 28, 74, 36, 88, 64, 88, 72, 74, 72, 64 }, 6);
    cairo_stroke(cr);
    qc_paint_rounded_rectangle(cr, 18, 26, 64, 26, 2);
    cairo_fill(cr);
}

static void draw_busy(cairo_t *cr)
{
    qc_paint_polyline(cr, (double[]){ 58, 4, 18, 56, 45, 56, 40, 96, 82, 41, 54, 41 }, 6);
    cairo_fill(cr);
}

static void draw_pass(cairo_t *cr)
{
    cairo_arc(cr, 50, 50, 49, 0, 2 * G_PI);
    begin_cutting(cr);
    qc_paint_polyline(cr, (double[]){ 27, 52, 43, 68, 73, 34 }, 3);
}

static void draw_fail(cairo_t *cr)
{
    qc_paint_rounded_rectangle(cr, 4, 4, 92, 92, 8);
    begin_cutting(cr);
    qc_paint_polyline(cr, (double[]){ 29, 29, 71, 71 }, 2);
    qc_paint_polyline(cr, (double[]){ 71, 29, 29, 71 }, 2);
}

static void draw_error(cairo_t *cr)
{
    qc_paint_polyline(cr, (double[]){ 50, 10, 94, 88, 6, 88 }, 3);
    cairo_close_path(cr);
    cairo_stroke_preserve(cr);
    begin_cutting(cr);
    qc_paint_polyline(cr, (double[]){ 50, 36, 50, 59 }, 2);
    qc_paint_polyline(cr, (double[]){ 50, 77, 50, 77 }, 2);
}

static void draw_stopped(cairo_t *cr)
{
    qc_paint_polyline(cr, (double[]){ 30, 2, 70, 2, 98, 30, 98, 70, 70, 98, 30, 98, 2, 70, 2, 30 },
                      8);
    begin_cutting(cr);
    qc_paint_polyline(cr, (double[]){ 27, 50, 73, 50 }, 2);
}

static void draw_look(cairo_t *cr)
{
    cairo_arc(cr, 41, 41, 31, 0, 2 * G_PI);
    qc_paint_polyline(cr, (double[]){ 65, 65, 90, 90 }, 2);
}

static void draw_skipped(cairo_t *cr)
{
    qc_paint_polyline(cr, (double[]){ 22, 50, 78, 50 }, 2);
}

static const struct {
    const char *style;
    void (*draw)(cairo_t *cr);
} shapes[] = {
    [QC_SHAPE_WAITING] = { "is-waiting", draw_waiting },
    [QC_SHAPE_READY] = { "is-ready", draw_ready },
    [QC_SHAPE_BUSY] = { "is-busy", draw_busy },
    [QC_SHAPE_PASS] = { "is-pass", draw_pass },
    [QC_SHAPE_FAIL] = { "is-fail", draw_fail },
    [QC_SHAPE_ERROR] = { "is-error", draw_error },
    [QC_SHAPE_STOPPED] = { "is-stopped", draw_stopped },
    [QC_SHAPE_LOOK] = { "is-look", draw_look },
    [QC_SHAPE_SKIPPED] = { "is-skipped", draw_skipped },
};

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused)
{
    qc_paint_fit(cr, width, height, 100, 100);
    cairo_push_group(cr);
    qc_paint_use_foreground(cr, GTK_WIDGET(area), 1);
    cairo_set_line_width(cr, 12);
    shapes[QC_MARK(area)->shape].draw(cr);
    cairo_stroke(cr);
    cairo_pop_group_to_source(cr);
    cairo_paint(cr);
}

void qc_shape_apply_style(QcShape shape, GtkWidget *widget)
{
    for (guint other = 0; other < G_N_ELEMENTS(shapes); other++)
        if (other != shape)
            gtk_widget_remove_css_class(widget, shapes[other].style);
    gtk_widget_add_css_class(widget, shapes[shape].style);
}

void qc_mark_set_shape(QcMark *self, QcShape shape)
{
    self->shape = shape;
    qc_shape_apply_style(shape, GTK_WIDGET(self));
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

GtkWidget *qc_mark_new(QcShape shape, int size)
{
    GtkWidget *mark = g_object_new(QC_TYPE_MARK, "content-width", size, "content-height", size,
                                   "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(mark, "tinted");
    qc_mark_set_shape(QC_MARK(mark), shape);
    return mark;
}

static void qc_mark_class_init(QcMarkClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void qc_mark_init(QcMark *self)
{
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
}
