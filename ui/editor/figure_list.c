#include "ui/editor/figure_list.h"

#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

typedef struct {
    QcSheetFigure *figure;
    GtkWidget *row, *field;
    GtkCheckButton *tick;
} Row;

char *qc_buffer_text(GtkTextBuffer *buffer)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(buffer, &start, &end);
    return gtk_text_buffer_get_text(buffer, &start, &end, TRUE);
}

static void on_changed(Row *row)
{
    g_autofree char *value =
        row->figure->is_code ? qc_buffer_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(row->field)))
                             : g_strdup(gtk_editable_get_text(GTK_EDITABLE(row->field)));
    qc_sheet_figure_set(row->figure, value);
    gtk_check_button_set_active(row->tick, row->figure->confirmed);
    gtk_widget_activate_action(row->row, "editor.edited", NULL);
}

static void on_ticked(Row *row)
{
    if (row->figure->confirmed == gtk_check_button_get_active(row->tick))
        return;
    row->figure->confirmed = !row->figure->confirmed;
    gtk_widget_activate_action(row->row, "editor.edited", NULL);
}

static void confirm_and_go_on(Row *row)
{
    GtkWidget *next = gtk_widget_get_next_sibling(row->row);
    gtk_check_button_set_active(row->tick, TRUE);
    if (next)
        gtk_widget_grab_focus(((Row *)g_object_get_data(G_OBJECT(next), "row"))->field);
}

static gboolean on_code_done(GtkWidget *view, GVariant *unused, gpointer row)
{
    confirm_and_go_on(row);
    return TRUE;
}

static GtkWidget *code_field_new(Row *row)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    row->field = g_object_new(GTK_TYPE_TEXT_VIEW, "monospace", TRUE, "accepts-tab", FALSE, NULL);
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(row->field));
    gtk_text_buffer_set_text(buffer, row->figure->value, -1);
    g_signal_connect_swapped(buffer, "changed", G_CALLBACK(on_changed), row);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Return, GDK_CONTROL_MASK),
                         gtk_callback_action_new(on_code_done, row, NULL)));
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(row->field, keys);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", row->field, "has-frame", TRUE,
                        "height-request", 120, NULL);
}

static GtkWidget *value_field_new(Row *row)
{
    row->field =
        g_object_new(GTK_TYPE_ENTRY, "text", row->figure->value, "valign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped(row->field, "changed", G_CALLBACK(on_changed), row);
    g_signal_connect_swapped(row->field, "activate", G_CALLBACK(confirm_and_go_on), row);
    return row->field;
}

static GtkWidget *row_new(QcSheetFigure *figure, gboolean confirming)
{
    g_autofree char *title = g_strdup_printf("[%s] %s", figure->section, figure->key);
    AdwActionRow *shown = qc_row_new(title, *figure->note ? figure->note : NULL);
    Row *row = g_memdup2(&(Row){ figure, GTK_WIDGET(shown) }, sizeof(Row));
    GtkWidget *field = figure->is_code ? code_field_new(row) : value_field_new(row);
    row->tick =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "visible", confirming, "valign", GTK_ALIGN_CENTER,
                     "tooltip-text", _("It is as in the datasheet"), NULL);
    g_signal_connect_swapped(row->tick, "toggled", G_CALLBACK(on_ticked), row);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row->field), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                   -1);
    gtk_widget_set_size_request(field, 290, figure->is_code ? 120 : -1);
    adw_action_row_add_suffix(shown, field);
    adw_action_row_add_suffix(shown, GTK_WIDGET(row->tick));
    gtk_widget_set_focusable(row->row, FALSE);
    g_object_set_data_full(G_OBJECT(shown), "row", row, g_free);
    return row->row;
}

void qc_figure_list_fill(GtkListBox *list, QcFigureSheet *sheet)
{
    for (guint i = 0; i < sheet->figures->len; i++)
        gtk_list_box_append(list, row_new(sheet->figures->pdata[i], sheet->confirming));
}
