#include "ui/widgets/parts.h"
#include "reports/text/names.h"

#define FACT_LINES 3
#define LONG_FACT_BYTES 150

GtkWidget *qc_label_new(const char *text, const char *classes)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    g_auto(GStrv) names = g_strsplit(classes ? classes : "", " ", -1);
    return g_object_new(GTK_TYPE_LABEL, "label", valid, "xalign", 0.0F, "css-classes", names, NULL);
}

GtkWidget *qc_short_label_new(const char *text, const char *classes)
{
    GtkWidget *label = qc_label_new(text, classes);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, NULL);
    return label;
}

GtkWidget *qc_wrapped_label_new(const char *text, const char *classes)
{
    GtkWidget *label = qc_label_new(text, classes);
    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);
    return label;
}

void qc_label_printf(GtkLabel *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    qc_label_show(label, text);
}

void qc_label_show(GtkLabel *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    /* Pango cuts each paragraph short by itself, so several would have no limit to their height. */
    if (gtk_label_get_ellipsize(label) != PANGO_ELLIPSIZE_NONE)
        g_strdelimit(valid, "\r\n", ' ');
    gtk_label_set_text(label, valid);
    gtk_widget_set_visible(GTK_WIDGET(label), *valid != '\0');
}

void qc_row_show(AdwActionRow *row, const char *title, const char *subtitle)
{
    g_autofree char *first = g_utf8_make_valid(title, -1);
    g_autofree char *second = g_utf8_make_valid(subtitle ? subtitle : "", -1);
    g_object_set(row, "title", first, "subtitle", second, NULL);
}

AdwActionRow *qc_row_new(const char *title, const char *subtitle)
{
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, NULL);
    qc_row_show(row, title, subtitle);
    return row;
}

GtkWidget *qc_row_button_new(const char *label, const char *action, const char *target)
{
    GtkWidget *button = gtk_button_new_with_label(label);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", target);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    return button;
}

void qc_grid_add_fact(GtkGrid *grid, const char *name, char *value)
{
    int row = 0;
    while (gtk_grid_get_child_at(grid, 0, row))
        row++;
    GtkWidget *heading = qc_short_label_new(name, "dim-label");
    g_object_set(heading, "max-width-chars", 24, NULL);
    gtk_widget_set_valign(heading, GTK_ALIGN_START);
    gtk_grid_attach(grid, heading, 0, row, 1, 1);
    GtkWidget *text = qc_wrapped_label_new(NULL, NULL);
    g_object_set(text, "ellipsize", PANGO_ELLIPSIZE_END, "lines", FACT_LINES, NULL);
    qc_label_show(GTK_LABEL(text), value);
    if (value && strlen(value) > LONG_FACT_BYTES)
        gtk_widget_set_tooltip_text(text, gtk_label_get_text(GTK_LABEL(text)));
    /* A grid asks for the height that it would need at its least width. */
    gtk_label_set_width_chars(GTK_LABEL(text), 30);
    gtk_grid_attach(grid, text, 1, row, 1, 1);
    g_free(value);
}

void qc_container_clear(gpointer container)
{
    if (GTK_IS_LIST_BOX(container)) {
        for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(container, 0));)
            gtk_list_box_remove(container, GTK_WIDGET(row));
        return;
    }
    for (GtkWidget *child; (child = gtk_widget_get_first_child(container));) {
        if (GTK_IS_GRID(container))
            gtk_grid_remove(container, child);
        else
            gtk_box_remove(container, child);
    }
}

void qc_widget_set_style(gpointer widget, const char *css_class, gboolean on)
{
    if (on)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

void qc_widget_name_by(gpointer widget, gpointer label)
{
    gtk_accessible_update_relation(widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY, label, NULL, -1);
}

GPtrArray *qc_widget_descendants(GtkWidget *top)
{
    GPtrArray *found = g_ptr_array_new_with_free_func(g_object_unref);
    GQueue open = G_QUEUE_INIT;
    for (GtkWidget *widget = top; widget; widget = g_queue_pop_head(&open)) {
        g_ptr_array_add(found, g_object_ref(widget));
        for (GtkWidget *child = gtk_widget_get_last_child(widget); child;
             child = gtk_widget_get_prev_sibling(child))
            g_queue_push_head(&open, child);
    }
    return found;
}

void qc_widget_name_buttons(GtkWidget *top)
{
    g_autoptr(GPtrArray) widgets = qc_widget_descendants(top);
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];
        GtkWidget *box = GTK_IS_BUTTON(widget) ? gtk_button_get_child(GTK_BUTTON(widget)) : NULL;
        GtkWidget *label = GTK_IS_BOX(box) ? gtk_widget_get_first_child(box) : NULL;
        while (label && !GTK_IS_LABEL(label))
            label = gtk_widget_get_next_sibling(label);
        if (label)
            qc_widget_name_by(widget, label);
    }
}

void qc_menu_hide_arrow(GtkMenuButton *button)
{
    gtk_popover_set_has_arrow(gtk_menu_button_get_popover(button), FALSE);
}

static GtkStringList *items_of(gpointer choice)
{
    return GTK_STRING_LIST(GTK_IS_DROP_DOWN(choice) ? gtk_drop_down_get_model(choice)
                                                    : adw_combo_row_get_model(choice));
}

static void show_short_item(GtkListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *label =
        qc_short_label_new(gtk_string_object_get_string(gtk_list_item_get_item(item)), NULL);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_MIDDLE);
    gtk_list_item_set_child(item, label);
}

/* The stock button is as wide as its item, and would push the window wider. */
static void let_button_shrink(GtkDropDown *choice)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "bind", G_CALLBACK(show_short_item), NULL);
    gtk_drop_down_set_list_factory(choice, gtk_drop_down_get_factory(choice));
    gtk_drop_down_set_factory(choice, factory);
}

void qc_choice_fill(gpointer choice, const char *const *items)
{
    GtkStringList *old = items_of(choice);
    guint same = 0;
    while (old && items[same] && !g_strcmp0(items[same], gtk_string_list_get_string(old, same)))
        same++;
    if (old && !items[same] && !gtk_string_list_get_string(old, same))
        return;
    if (GTK_IS_DROP_DOWN(choice) && !gtk_drop_down_get_list_factory(choice))
        let_button_shrink(choice);
    g_autoptr(GtkStringList) list = gtk_string_list_new(items);
    g_object_set(choice, "model", list, NULL);
}

void qc_choice_fill_words(gpointer choice, const char *const *words)
{
    g_autofree const char **shown = g_new0(const char *, g_strv_length((GStrv)words) + 1);
    for (guint i = 0; words[i]; i++)
        shown[i] = qc_word(words[i]);
    g_object_set_data_full(choice, "words", gtk_string_list_new(words), g_object_unref);
    qc_choice_fill(choice, shown);
}

static GtkStringList *texts_of(gpointer choice)
{
    GtkStringList *words = g_object_get_data(choice, "words");
    return words ? words : items_of(choice);
}

const char *qc_choice_text(gpointer choice)
{
    guint selected = 0;
    g_object_get(choice, "selected", &selected, NULL);
    GtkStringList *items = texts_of(choice);
    const char *text = items ? gtk_string_list_get_string(items, selected) : NULL;
    return text ? text : "";
}

gboolean qc_choice_select(gpointer choice, const char *text)
{
    GtkStringList *items = texts_of(choice);
    for (guint i = 0; items && gtk_string_list_get_string(items, i); i++)
        if (g_ascii_strcasecmp(gtk_string_list_get_string(items, i), text) == 0) {
            g_object_set(choice, "selected", i, NULL);
            return TRUE;
        }
    return FALSE;
}

void qc_choice_step(gpointer choice, int step)
{
    GtkStringList *items = items_of(choice);
    guint count = items ? g_list_model_get_n_items(G_LIST_MODEL(items)) : 0, selected = 0;
    g_object_get(choice, "selected", &selected, NULL);
    if (count > 0)
        g_object_set(choice, "selected", (selected + count + step) % count, NULL);
}
