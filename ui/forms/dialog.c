#include "ui/forms/dialog.h"

#include "ui/model/session.h"
#include "ui/page.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

struct _QcDialog {
    AdwBin parent;
    GtkLabel *title, *note, *problem, *confirm_label, *cancel_label;
    GtkWidget *problem_pane, *confirm, *buttons, *spinner;
    AdwBin *body;
    const QcForm *form;
    GtkBuilder *builder;
    QcFields *fields;
    GPtrArray *stops; /* the entries and choices that Enter visits, in the order on screen */
    GtkFileChooserNative *chooser;
    gboolean submitting, submit_when_free;
    guint holds;
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcDialog, qc_dialog, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

static AdwBin *host;

void qc_dialog_set_host(AdwBin *bin)
{
    g_set_weak_pointer(&host, bin);
}

QcDialog *qc_dialog_current(void)
{
    return host ? QC_DIALOG(adw_bin_get_child(host)) : NULL;
}

gpointer qc_dialog_widget(QcDialog *self, const char *id)
{
    return gtk_builder_get_object(self->builder, id);
}

void qc_dialog_set(QcDialog *self, const char *id, const char *value)
{
    gpointer widget = qc_dialog_widget(self, id);
    g_autofree char *text = g_utf8_make_valid(value ? value : "", -1);
    if (GTK_IS_EDITABLE(widget))
        gtk_editable_set_text(widget, text);
    else if (ADW_IS_COMBO_ROW(widget))
        qc_choice_select(widget, text);
    else if (GTK_IS_LABEL(widget))
        qc_label_show(widget, text);
    else
        qc_field_set(self->fields, id, g_steal_pointer(&text));
}

void qc_dialog_set_note(QcDialog *self, const char *note)
{
    qc_label_show(self->note, note);
}

void qc_dialog_hold(QcDialog *self, gboolean hold)
{
    self->holds += hold ? 1 : -1;
    if (self->holds == 0 && self->submit_when_free) {
        self->submit_when_free = FALSE;
        qc_dialog_submit(self);
    }
}

void qc_dialog_hide(QcDialog *self, const char *id)
{
    gtk_widget_hide(qc_dialog_widget(self, id));
}

void qc_dialog_show_error(QcDialog *self, const char *message)
{
    qc_label_show(self->problem, message);
    gtk_widget_set_visible(self->problem_pane, message != NULL);
    qc_page_retitle();
}

static void read_widget(QcFields *fields, gpointer widget)
{
    const char *id = GTK_IS_WIDGET(widget) ? gtk_buildable_get_buildable_id(widget) : NULL;
    int index = -1;
    if (!id)
        return;
    if (GTK_IS_EDITABLE(widget)) {
        char *text = g_strdup(gtk_editable_get_text(widget));
        qc_field_set(fields, id, ADW_IS_PASSWORD_ENTRY_ROW(widget) ? text : g_strstrip(text));
    } else if (ADW_IS_COMBO_ROW(widget)) {
        qc_field_set(fields, id, g_strdup(qc_choice_text(widget)));
        index = adw_combo_row_get_selected(widget);
    } else if (GTK_IS_SWITCH(widget)) {
        index = gtk_switch_get_active(widget);
    } else if (GTK_IS_LIST_BOX(widget) && gtk_list_box_get_selected_row(widget)) {
        index = gtk_list_box_row_get_index(gtk_list_box_get_selected_row(widget));
    }
    if (index >= 0)
        g_hash_table_insert(fields, g_strconcat(id, "#", NULL), g_strdup_printf("%d", index));
}

static void close_dialog(QcDialog *self)
{
    if (self != qc_dialog_current())
        return;
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    adw_bin_set_child(host, NULL);
    gtk_widget_hide(GTK_WIDGET(host));
}

gboolean qc_dialog_cancel(QcDialog *self)
{
    if (self->submitting)
        return FALSE;
    close_dialog(self);
    return TRUE;
}

static void set_submitting(QcDialog *self, gboolean submitting)
{
    self->submitting = submitting;
    gtk_spinner_set_spinning(GTK_SPINNER(self->spinner), submitting);
    gtk_widget_set_can_target(self->buttons, !submitting);
}

static gboolean submit(QcStation *station, gpointer data, GError **error)
{
    QcDialog *self = data;
    return self->form->submit(station, self->fields, error);
}

static void submitted(gpointer owner, gpointer data, const GError *error)
{
    g_autoptr(QcDialog) self = g_object_ref(owner);
    set_submitting(self, FALSE);
    if (self->form->submit)
        qc_session_records_changed();
    if (error) {
        qc_dialog_show_error(self, error->message);
        return;
    }
    close_dialog(self);
    if (self->form->done)
        self->form->done(self->fields);
}

QcFields *qc_dialog_fields(QcDialog *self)
{
    g_autoptr(GSList) objects = gtk_builder_get_objects(self->builder);
    for (GSList *object = objects; object && !self->submitting; object = object->next)
        read_widget(self->fields, object->data);
    return self->fields;
}

void qc_dialog_submit(QcDialog *self)
{
    self->submit_when_free = self->holds > 0 && self->form->scan;
    if (self->submitting || self->holds > 0)
        return;
    g_autoptr(GError) error = NULL;
    qc_dialog_fields(self);
    qc_dialog_show_error(self, NULL);
    if (self->form->check && !self->form->check(self, self->fields, &error)) {
        qc_dialog_show_error(self, error ? error->message : NULL);
    } else if (self->form->submit) {
        set_submitting(self, TRUE);
        qc_worker_run(self->form->slow ? qc_session_slow_worker() : qc_session_db_worker(),
                      (QcJob){ submit, submitted, self, self });
    } else {
        submitted(self, NULL, NULL);
    }
}

static GtkWidget *focused_stop(QcDialog *self)
{
    for (guint i = 0; i < self->stops->len; i++)
        if (qc_page_focus_is_in(self->stops->pdata[i]))
            return self->stops->pdata[i];
    return NULL;
}

/* The first visible stop after the one that has the focus, or from the top; NULL if none is left.
 */
static GtkWidget *next_stop(QcDialog *self, gboolean unfilled_only)
{
    guint index = 0;
    if (g_ptr_array_find(self->stops, focused_stop(self), &index))
        index++;
    for (; index < self->stops->len; index++) {
        gpointer stop = self->stops->pdata[index];
        gboolean filled = GTK_IS_EDITABLE(stop)
                              ? *gtk_editable_get_text(stop) != '\0'
                              : ADW_IS_COMBO_ROW(stop) &&
                                    gtk_widget_has_css_class(stop, "unchosen-first") &&
                                    adw_combo_row_get_selected(stop) > 0;
        if (gtk_widget_is_visible(stop) && !(unfilled_only && filled))
            return stop;
    }
    return NULL;
}

static GtkWidget *stop_for_typing(QcDialog *self)
{
    GtkWidget *stop = focused_stop(self);
    return stop ? stop : next_stop(self, TRUE);
}

static GtkEditable *page_field(QcPage *page)
{
    GtkWidget *stop = stop_for_typing(QC_DIALOG(page));
    return GTK_IS_EDITABLE(stop) ? GTK_EDITABLE(stop) : NULL;
}

static void page_scan(QcPage *page, const char *text)
{
    QcDialog *self = QC_DIALOG(page);
    GtkWidget *stop = stop_for_typing(self);
    if (self->submitting || (self->form->scan && self->form->scan(self, text)) || !stop)
        return;
    gtk_widget_grab_focus(stop);
    if (GTK_IS_EDITABLE(stop)) {
        gtk_editable_set_text(GTK_EDITABLE(stop), text);
        gtk_editable_set_position(GTK_EDITABLE(stop), -1);
    } else if (!qc_choice_select(stop, text)) {
        g_autofree char *message = g_strdup_printf(_("%s is not in the list."), text);
        qc_dialog_show_error(self, message);
        return;
    }
    qc_dialog_show_error(self, NULL);
    if ((stop = next_stop(self, FALSE)))
        gtk_widget_grab_focus(stop);
}

static gboolean page_press(QcPage *page)
{
    QcDialog *self = QC_DIALOG(page);
    GtkWidget *focus = qc_page_focus(self);
    if (GTK_IS_BUTTON(focus) || GTK_IS_SWITCH(focus) ||
        (ADW_IS_COMBO_ROW(focus) && focus != focused_stop(self)) ||
        (ADW_IS_ACTION_ROW(focus) && adw_action_row_get_activatable_widget(ADW_ACTION_ROW(focus))))
        return FALSE;
    GtkWidget *next = next_stop(self, FALSE);
    if (next)
        gtk_widget_grab_focus(next);
    else
        qc_dialog_submit(self);
    return TRUE;
}

static gboolean page_key(QcPage *page, guint keyval)
{
    GtkWidget *second = qc_dialog_widget(QC_DIALOG(page), "second_choice");
    GtkWidget *focus = qc_page_focus(page);
    if (keyval == GDK_KEY_F2 && second) {
        g_signal_emit_by_name(second, "clicked");
        return TRUE;
    }
    if (!ADW_IS_COMBO_ROW(focus) || (keyval != GDK_KEY_Left && keyval != GDK_KEY_Right))
        return FALSE;
    qc_choice_step(focus, keyval == GDK_KEY_Right ? 1 : -1);
    return TRUE;
}

static char *page_headline(QcPage *page)
{
    QcDialog *self = QC_DIALOG(page);
    return g_strjoin(": ", _(self->form->title),
                     gtk_widget_get_visible(self->problem_pane) ? gtk_label_get_text(self->problem)
                                                                : NULL,
                     NULL);
}

static void page_init(QcPageInterface *page)
{
    page->field = page_field;
    page->scan = page_scan;
    page->press = page_press;
    page->key = page_key;
    page->headline = page_headline;
}

static void show_item(GtkListItemFactory *factory, GtkListItem *item)
{
    const char *text = gtk_string_object_get_string(gtk_list_item_get_item(item));
    gtk_list_item_set_child(item, qc_label_new(text, NULL));
}

/* The stock list cuts its items short, and part numbers differ at the end. */
static void show_whole_items(AdwComboRow *row)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "bind", G_CALLBACK(show_item), NULL);
    adw_combo_row_set_list_factory(row, factory);
}

static void prepare_rows(GPtrArray *stops, GtkWidget *top)
{
    g_autoptr(GPtrArray) widgets = qc_widget_descendants(top);
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];
        if ((ADW_IS_ENTRY_ROW(widget) && !gtk_widget_get_ancestor(widget, ADW_TYPE_EXPANDER_ROW)) ||
            gtk_widget_has_css_class(widget, "stop"))
            g_ptr_array_add(stops, widget);
        if (ADW_IS_COMBO_ROW(widget))
            show_whole_items(ADW_COMBO_ROW(widget));
    }
}

/* Once whoever opened the form has filled it in. */
static gboolean focus_first(gpointer data)
{
    QcDialog *self = data;
    if (self != qc_dialog_current() || qc_page_focus_is_in(self))
        return G_SOURCE_REMOVE;
    GtkWidget *stop = next_stop(self, TRUE);
    stop = stop || self->form->scan ? stop : next_stop(self, FALSE);
    if (stop)
        gtk_widget_grab_focus(stop);
    else if (self->form->confirm)
        gtk_widget_grab_focus(self->confirm);
    return G_SOURCE_REMOVE;
}

void qc_dialog_focus_unfilled(QcDialog *self)
{
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    focus_first(self);
}

QcDialog *qc_dialog_open(const QcForm *form, const char *note)
{
    QcDialog *self = g_object_new(QC_TYPE_DIALOG, NULL);
    g_autofree char *path =
        g_strdup_printf("/org/oledqc/Station/forms/layouts/%s.ui", form->layout);
    self->form = form;
    self->builder = gtk_builder_new_from_resource(path);
    adw_bin_set_child(self->body, qc_dialog_widget(self, "form"));
    prepare_rows(self->stops, GTK_WIDGET(self->body));
    qc_widget_name_buttons(GTK_WIDGET(self));
    qc_widget_name_by(self, self->title);
    qc_label_show(self->title, _(form->title));
    qc_label_show(self->note, note);
    qc_label_show(self->confirm_label, form->confirm ? _(form->confirm) : "");
    qc_label_show(self->cancel_label, form->confirm ? _("Cancel") : _("Close"));
    gtk_widget_set_visible(self->confirm, form->confirm != NULL);
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(host)), NULL);
    adw_bin_set_child(host, GTK_WIDGET(self));
    gtk_widget_show(GTK_WIDGET(host));
    g_idle_add_full(G_PRIORITY_HIGH, focus_first, g_object_ref(self), g_object_unref);
    qc_page_retitle();
    return self;
}

static void on_chosen(GtkFileChooser *chooser, int response, GtkEditable *entry)
{
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    g_autofree char *name = file ? g_file_get_parse_name(file) : NULL;
    if (name)
        gtk_editable_set_text(entry, name);
}

/* @target is the id of the entry that takes the path; "folder" takes a folder's. */
static void browse(GtkWidget *widget, const char *action, GVariant *target)
{
    QcDialog *self = QC_DIALOG(widget);
    const char *id = g_variant_get_string(target, NULL);
    g_clear_object(&self->chooser);
    self->chooser = gtk_file_chooser_native_new(
        _(self->form->title), GTK_WINDOW(gtk_widget_get_root(widget)),
        g_str_equal(id, "folder") ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER
                                  : GTK_FILE_CHOOSER_ACTION_OPEN,
        NULL, NULL);
    g_signal_connect_object(self->chooser, "response", G_CALLBACK(on_chosen),
                            qc_dialog_widget(self, id), 0);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static gboolean on_submit_key(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
    qc_dialog_submit(QC_DIALOG(widget));
    return TRUE;
}

static void qc_dialog_finalize(GObject *object)
{
    QcDialog *self = QC_DIALOG(object);
    g_clear_object(&self->chooser);
    g_clear_object(&self->builder);
    g_hash_table_unref(self->fields);
    g_ptr_array_unref(self->stops);
    G_OBJECT_CLASS(qc_dialog_parent_class)->finalize(object);
}

static void qc_dialog_class_init(QcDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_dialog_finalize;
    QC_TEMPLATE("forms/dialog");
    QC_CHILD(QcDialog, title);
    QC_CHILD(QcDialog, note);
    QC_CHILD(QcDialog, problem);
    QC_CHILD(QcDialog, problem_pane);
    QC_CHILD(QcDialog, confirm);
    QC_CHILD(QcDialog, confirm_label);
    QC_CHILD(QcDialog, cancel_label);
    QC_CHILD(QcDialog, buttons);
    QC_CHILD(QcDialog, spinner);
    QC_CHILD(QcDialog, body);
    QC_CALLBACK(qc_dialog_submit);
    QC_CALLBACK(qc_dialog_cancel);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_DIALOG);
    gtk_widget_class_install_action(widget_class, "dialog.browse", "s", browse);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_Return, GDK_CONTROL_MASK, on_submit_key,
                                 NULL);
}

static void qc_dialog_init(QcDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->fields = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    self->stops = g_ptr_array_new();
}
