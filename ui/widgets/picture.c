#include "ui/widgets/picture.h"

#include "tests_seq/record/record.h"
#include "ui/widgets/paint.h"

#include <math.h>

#define MARGIN 8.0
#define MOST_SCALE 48.0 /* screen pixels for one of the picture */
#define GRID_SCALE 8.0
#define MOST_RINGS 64

struct _QcPicture {
    GtkDrawingArea parent;
    cairo_surface_t *surface;
    double width, height;
    double zoom;               /* 1 shows the whole */
    double centre_x, centre_y; /* the picture's point in the middle of the widget */
    double start_zoom, start_x, start_y, pointer_x, pointer_y;
    GdkRectangle rings[MOST_RINGS];
    guint ring_count;
};

G_DEFINE_FINAL_TYPE(QcPicture, qc_picture, GTK_TYPE_DRAWING_AREA)

static double fitting_scale(QcPicture *self)
{
    double across = gtk_widget_get_width(GTK_WIDGET(self)) - 2 * MARGIN;
    double down = gtk_widget_get_height(GTK_WIDGET(self)) - 2 * MARGIN;
    return MAX(MIN(across / self->width, down / self->height), 0.01);
}

static double keep_in_view(double centre, double size, double half_view)
{
    return size <= 2 * half_view ? size / 2 : CLAMP(centre, half_view, size - half_view);
}

static void move_to(QcPicture *self, double zoom, double x, double y)
{
    GtkWidget *widget = GTK_WIDGET(self);
    self->zoom = MAX(1, MIN(zoom, MOST_SCALE / fitting_scale(self)));
    double scale = self->zoom * fitting_scale(self);
    self->centre_x =
        keep_in_view(x, self->width, (gtk_widget_get_width(widget) / 2.0 - MARGIN) / scale);
    self->centre_y =
        keep_in_view(y, self->height, (gtk_widget_get_height(widget) / 2.0 - MARGIN) / scale);
    gtk_widget_queue_draw(widget);
}

/* Keeps what is under the widget's point @x, @y in its place. */
static void zoom_about(QcPicture *self, double zoom, double x, double y)
{
    double fit = fitting_scale(self);
    zoom = MAX(1, MIN(zoom, MOST_SCALE / fit));
    double shift = (1 / self->zoom - 1 / zoom) / fit;
    move_to(self, zoom, self->centre_x + (x - gtk_widget_get_width(GTK_WIDGET(self)) / 2.0) * shift,
            self->centre_y + (y - gtk_widget_get_height(GTK_WIDGET(self)) / 2.0) * shift);
}

static void draw_grid(QcPicture *self, cairo_t *cr, double scale)
{
    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    for (int x = MAX(0, (int)left); x <= MIN(right, self->width); x++)
        qc_paint_polyline(cr, (double[]){ x, 0, x, self->height }, 2);
    for (int y = MAX(0, (int)top); y <= MIN(bottom, self->height); y++)
        qc_paint_polyline(cr, (double[]){ 0, y, self->width, y }, 2);
    cairo_set_source_rgba(cr, 0, 0, 0, 0.45);
    cairo_set_line_width(cr, 1 / scale);
    cairo_stroke(cr);
}

static void draw_rings(QcPicture *self, cairo_t *cr, double scale)
{
    for (guint i = 0; i < self->ring_count; i++) {
        const GdkRectangle *ring = &self->rings[i];
        double gap = ring->width == ring->height ? MAX(0.9, 11 / scale) : 5 / scale;
        qc_paint_rounded_rectangle(cr, ring->x - gap, ring->y - gap, ring->width + 2 * gap,
                                   ring->height + 2 * gap, gap + 0.5);
    }
    cairo_set_source_rgb(cr, 1, 0.2, 0.2);
    cairo_set_line_width(cr, 2.5 / scale);
    cairo_stroke(cr);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused)
{
    QcPicture *self = QC_PICTURE(area);
    if (!self->surface)
        return;
    double scale = self->zoom * fitting_scale(self);
    cairo_translate(cr, width / 2.0, height / 2.0);
    cairo_scale(cr, scale, scale);
    cairo_translate(cr, -self->centre_x, -self->centre_y);
    cairo_set_source_surface(cr, self->surface, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr),
                             scale >= 2 ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
    cairo_paint(cr);
    if (scale >= GRID_SCALE)
        draw_grid(self, cr, scale);
    draw_rings(self, cr, scale);
}

void qc_picture_set_surface(QcPicture *self, cairo_surface_t *surface)
{
    cairo_surface_t *old = self->surface;
    self->surface = surface ? cairo_surface_reference(surface) : NULL;
    g_clear_pointer(&old, cairo_surface_destroy);
    double width = surface ? cairo_image_surface_get_width(surface) : 1;
    double height = surface ? cairo_image_surface_get_height(surface) : 1;
    if (width != self->width || height != self->height) {
        self->width = width;
        self->height = height;
        qc_picture_zoom(self, 0);
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void qc_picture_set_image(QcPicture *self, const QcImage *image)
{
    cairo_surface_t *surface = image ? qc_surface_from_image(image) : NULL;
    qc_picture_set_surface(self, surface);
    g_clear_pointer(&surface, cairo_surface_destroy);
}

void qc_picture_set_rings(QcPicture *self, const GArray *defects)
{
    self->ring_count = 0;
    for (guint i = 0; defects && i < defects->len && self->ring_count < MOST_RINGS; i++) {
        const QcDefect *defect = &g_array_index(defects, QcDefect, i);
        if (defect->x >= 0 || defect->y >= 0)
            self->rings[self->ring_count++] =
                (GdkRectangle){ MAX(defect->x, 0), MAX(defect->y, 0),
                                defect->x < 0 ? self->width : 1, defect->y < 0 ? self->height : 1 };
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void qc_picture_zoom(QcPicture *self, double factor)
{
    if (factor > 0) {
        move_to(self, self->zoom * factor, self->centre_x, self->centre_y);
        return;
    }
    self->zoom = 1;
    self->centre_x = self->width / 2;
    self->centre_y = self->height / 2;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void qc_picture_zoom_to(QcPicture *self, double x, double y, double scale)
{
    move_to(self, scale / fitting_scale(self), x, y);
}

static void remember_start(QcPicture *self)
{
    self->start_zoom = self->zoom;
    self->start_x = self->centre_x;
    self->start_y = self->centre_y;
}

static void on_drag(QcPicture *self, double dx, double dy)
{
    double scale = self->zoom * fitting_scale(self);
    move_to(self, self->zoom, self->start_x - dx / scale, self->start_y - dy / scale);
}

static void on_pinch(QcPicture *self, double factor)
{
    move_to(self, self->start_zoom * factor, self->centre_x, self->centre_y);
}

static void on_motion(QcPicture *self, double x, double y)
{
    self->pointer_x = x;
    self->pointer_y = y;
}

static gboolean on_scroll(QcPicture *self, double dx, double dy)
{
    zoom_about(self, self->zoom * pow(1.4, -dy), self->pointer_x, self->pointer_y);
    return GDK_EVENT_STOP;
}

static void on_press(QcPicture *self, int presses, double x, double y)
{
    if (presses == 2)
        zoom_about(self, self->zoom > 1 ? 1 : 5, x, y);
    remember_start(self);
}

static void qc_picture_finalize(GObject *object)
{
    g_clear_pointer(&QC_PICTURE(object)->surface, cairo_surface_destroy);
    G_OBJECT_CLASS(qc_picture_parent_class)->finalize(object);
}

static void qc_picture_class_init(QcPictureClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qc_picture_finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "zoompicture");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static gpointer listen(QcPicture *self, gpointer controller, const char *signal, GCallback callback)
{
    g_signal_connect_swapped(controller, signal, callback, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
    return controller;
}

static void qc_picture_init(QcPicture *self)
{
    self->zoom = self->width = self->height = 1;
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    listen(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_press));
    listen(self, gtk_gesture_drag_new(), "drag-update", G_CALLBACK(on_drag));
    listen(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion));
    listen(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL), "scroll",
           G_CALLBACK(on_scroll));
    gpointer pinch = listen(self, gtk_gesture_zoom_new(), "scale-changed", G_CALLBACK(on_pinch));
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(remember_start), self);
}

cairo_surface_t *qc_surface_decode(GBytes *bytes)
{
    g_autoptr(GdkTexture) texture = gdk_texture_new_from_bytes(bytes, NULL);
    if (!texture)
        return NULL;
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, gdk_texture_get_width(texture), gdk_texture_get_height(texture));
    if (cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS) {
        cairo_surface_destroy(surface);
        return NULL;
    }
    gdk_texture_download(texture, cairo_image_surface_get_data(surface),
                         cairo_image_surface_get_stride(surface));
    cairo_surface_mark_dirty(surface);
    return surface;
}

cairo_surface_t *qc_surface_from_image(const QcImage *image)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, image->width, image->height);
    guint8 *rows = cairo_image_surface_get_data(surface);
    gsize stride = cairo_image_surface_get_stride(surface), step = image->channels == 3;
    const guint8 *pixel = image->pixels;
    for (guint y = 0; rows && y < image->height; y++) {
        guint32 *row = (guint32 *)(rows + y * stride);
        for (guint x = 0; x < image->width; x++, pixel += image->channels)
            row[x] = (guint32)pixel[0] << 16 | (guint32)pixel[step] << 8 | pixel[2 * step];
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}
