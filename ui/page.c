#include "ui/page.h"

G_DEFINE_INTERFACE(QcPage, qc_page, GTK_TYPE_WIDGET)

static void tell_window(const char *action, GVariant *parameter)
{
    GList *windows = gtk_application_get_windows(GTK_APPLICATION(g_application_get_default()));
    g_autoptr(GVariant) held = parameter ? g_variant_ref_sink(parameter) : NULL;
    if (windows)
        gtk_widget_activate_action_variant(windows->data, action, held);
}

static void find_in_records(QcPage *page, const char *text)
{
    tell_window("station.find", g_variant_new_string(text));
}

static void qc_page_default_init(QcPageInterface *interface)
{
    interface->scan = find_in_records;
}

void qc_page_show(const char *name)
{
    tell_window("station.page", g_variant_new_string(name));
}

void qc_page_show_lot(const char *id)
{
    tell_window("station.lot", g_variant_new_string(id));
}

void qc_page_retitle(void)
{
    tell_window("station.retitle", NULL);
}

GtkWidget *qc_page_focus(gpointer page)
{
    GtkRoot *root = gtk_widget_get_root(page);
    return root ? gtk_root_get_focus(root) : NULL;
}

gboolean qc_page_focus_is_in(gpointer widget)
{
    GtkWidget *focus = qc_page_focus(widget);
    return focus && (focus == widget || gtk_widget_is_ancestor(focus, widget));
}
