#include "ui/widgets/zoom_bin.h"

#include <math.h>

#define LAYOUT_WIDTH 1280
#define LAYOUT_HEIGHT 720
#define LEAST_ZOOM 0.75
/* Of a larger window, this much goes into size and the rest into room for lists and pictures. */
#define GROWTH 0.85
#define FONT_PX 15

struct _QcZoomBin {
    GtkWidget parent;
    GtkCssProvider *menu_style;
    int menu_font_px;
    guint restyle;
};

G_DEFINE_FINAL_TYPE(QcZoomBin, qc_zoom_bin, GTK_TYPE_WIDGET)

static int least_size(GtkWidget *child, GtkOrientation orientation, int for_size)
{
    int least = 0;
    gtk_widget_measure(child, orientation, for_size, &least, NULL, NULL, NULL);
    return least;
}

static int least_width(GtkWidget *child)
{
    return least_size(child, GTK_ORIENTATION_HORIZONTAL, -1);
}

static int least_height(GtkWidget *child)
{
    return least_size(child, GTK_ORIENTATION_VERTICAL, MAX(least_width(child), LAYOUT_WIDTH));
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                    int *natural, int *least_baseline, int *natural_baseline)
{
    GtkWidget *child = gtk_widget_get_first_child(widget);
    int size = orientation == GTK_ORIENTATION_HORIZONTAL ? least_width(child) : least_height(child);
    *least = *natural = (int)ceil(size * LEAST_ZOOM);
}

/* Menus and tooltips are surfaces of their own, which the transform does not reach. */
static gboolean restyle_menus(gpointer data)
{
    QcZoomBin *self = data;
    g_autofree char *css =
        g_strdup_printf("window.station popover, tooltip { font-size: %dpx; }", self->menu_font_px);
    gtk_css_provider_load_from_data(self->menu_style, css, -1);
    self->restyle = 0;
    return G_SOURCE_REMOVE;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    QcZoomBin *self = QC_ZOOM_BIN(widget);
    GtkWidget *child = gtk_widget_get_first_child(widget);
    double fit = fmin((double)width / MAX(least_width(child), LAYOUT_WIDTH),
                      (double)height / MAX(least_height(child), LAYOUT_HEIGHT));
    double zoom = fmax(fit < 1 ? fit : fmax(1, GROWTH * fit), LEAST_ZOOM);
    /* A window of the layout's size loses a little to its frame, and is not blurred for that. */
    if (zoom > 0.95 && zoom < 1 && width >= least_width(child) &&
        height >= least_size(child, GTK_ORIENTATION_VERTICAL, width))
        zoom = 1;
    gtk_widget_allocate(child, (int)ceil(width / zoom), (int)ceil(height / zoom), -1,
                        gsk_transform_scale(NULL, (float)zoom, (float)zoom));
    int font_px = (int)lround(FONT_PX * fmax(zoom, 1));
    if (font_px != self->menu_font_px && !self->restyle)
        self->restyle = g_idle_add(restyle_menus, self);
    self->menu_font_px = font_px;
}

GtkWidget *qc_zoom_bin_new(GtkWidget *child)
{
    GtkWidget *self = g_object_new(QC_TYPE_ZOOM_BIN, NULL);
    gtk_widget_set_parent(child, self);
    return self;
}

void qc_zoom_fit_window(GtkWindow *window)
{
    GListModel *monitors = gdk_display_get_monitors(gtk_widget_get_display(GTK_WIDGET(window)));
    g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, 0);
    GdkRectangle screen = { 0, 0, LAYOUT_WIDTH, LAYOUT_HEIGHT };
    if (monitor)
        gdk_monitor_get_geometry(monitor, &screen);
    double zoom = fmax(
        1, 0.8 * fmin((double)screen.width / LAYOUT_WIDTH, (double)screen.height / LAYOUT_HEIGHT));
    gtk_window_set_default_size(window, MIN(screen.width, (int)(LAYOUT_WIDTH * zoom)),
                                MIN(screen.height, (int)(LAYOUT_HEIGHT * zoom)));
}

static void qc_zoom_bin_dispose(GObject *object)
{
    QcZoomBin *self = QC_ZOOM_BIN(object);
    GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(self));
    if (child)
        gtk_widget_unparent(child);
    g_clear_handle_id(&self->restyle, g_source_remove);
    g_clear_object(&self->menu_style);
    G_OBJECT_CLASS(qc_zoom_bin_parent_class)->dispose(object);
}

static void qc_zoom_bin_class_init(QcZoomBinClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qc_zoom_bin_dispose;
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
}

static void qc_zoom_bin_init(QcZoomBin *self)
{
    self->menu_font_px = FONT_PX;
    self->menu_style = gtk_css_provider_new();
    gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                               GTK_STYLE_PROVIDER(self->menu_style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION + 1);
}
