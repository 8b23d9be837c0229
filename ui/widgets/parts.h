/* Small pieces for the parts of a screen that follow the data. All text is plain, never markup. */
#pragma once

#include <adwaita.h>

/* In a class_init() that has a `widget_class`. */
#define QC_TEMPLATE(path)                                                                          \
    gtk_widget_class_set_template_from_resource(widget_class, "/org/oledqc/Station/" path ".ui")
#define QC_CHILD(Type, name) gtk_widget_class_bind_template_child(widget_class, Type, name)
#define QC_CALLBACK(name) gtk_widget_class_bind_template_callback(widget_class, name)

/* Left-aligned. @classes are CSS classes with spaces between, or NULL. */
GtkWidget *qc_label_new(const char *text, const char *classes);
/* The same, cut short with an ellipsis where space is short. */
GtkWidget *qc_short_label_new(const char *text, const char *classes);
GtkWidget *qc_wrapped_label_new(const char *text, const char *classes);
void qc_label_printf(GtkLabel *label, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Hides the label if @text is NULL or empty. */
void qc_label_show(GtkLabel *label, const char *text);
/* @subtitle may be NULL. */
AdwActionRow *qc_row_new(const char *title, const char *subtitle);
void qc_row_show(AdwActionRow *row, const char *title, const char *subtitle);
/* A button for a row's end that activates @action with the string @target. */
GtkWidget *qc_row_button_new(const char *label, const char *action, const char *target);
/* Adds a dim name and its value as the next row of a two-column grid. Takes @value. */
void qc_grid_add_fact(GtkGrid *grid, const char *name, char *value);
/* Empties a GtkBox, GtkGrid or GtkListBox. */
void qc_container_clear(gpointer container);
void qc_widget_set_style(gpointer widget, const char *css_class, gboolean on);
/* Has a screen reader call @widget what @label says. */
void qc_widget_name_by(gpointer widget, gpointer label);
/* @top and all that is in it, in the order on screen. */
GPtrArray *qc_widget_descendants(GtkWidget *top);
/* Names each button under @top that holds a label and a key cap by the label, as GTK does not. */
void qc_widget_name_buttons(GtkWidget *top);
/* Without a compositor, the strip beside a menu's arrow comes out black. */
void qc_menu_hide_arrow(GtkMenuButton *button);
/* Gives an AdwComboRow or a GtkDropDown the NULL-terminated @items, unless it has just those. */
void qc_choice_fill(gpointer choice, const char *const *items);
/* The same, shown translated. The functions below still speak of the English @words. */
void qc_choice_fill_words(gpointer choice, const char *const *words);
/* The text of the selected item, or "". */
const char *qc_choice_text(gpointer choice);
/* In any ASCII letter case. FALSE if there is no such item. */
gboolean qc_choice_select(gpointer choice, const char *text);
/* Round from the last item to the first. */
void qc_choice_step(gpointer choice, int step);
