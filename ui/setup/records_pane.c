/* The database's place and hub, merged records that wait for approval, and suppliers' names. */
#include "station/accounts/approvals.h"
#include "station/db_admin.h"
#include "station/suppliers/lot_switching.h"
#include "station/suppliers/suppliers.h"
#include "ui/forms/dialog.h"
#include "ui/forms/settings_forms.h"
#include "ui/model/session.h"
#include "ui/setup/panes.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

/* The rest come into view as these are approved. */
#define MOST_HELD_SHOWN 50

struct _QcRecordsPane {
    AdwBin parent;
    GtkLabel *place, *warning;
    GtkListBox *held, *suppliers;
    GtkWidget *held_section;
};

G_DEFINE_FINAL_TYPE(QcRecordsPane, qc_records_pane, ADW_TYPE_BIN)

typedef struct {
    GPtrArray *held, *suppliers;
    char *warning;
} Found;

static void found_free(gpointer data)
{
    Found *found = data;
    g_clear_pointer(&found->held, g_ptr_array_unref);
    g_clear_pointer(&found->suppliers, g_ptr_array_unref);
    g_free(found->warning);
    g_free(found);
}

static gboolean read_all(QcStation *station, gpointer data, GError **error)
{
    Found *found = data;
    found->warning = qc_admin_share_warning(station);
    found->held = qc_approvals_waiting(station, error);
    found->suppliers = found->held ? qc_suppliers_list(station, error) : NULL;
    return found->suppliers != NULL;
}

static const char *kind_title(const char *kind)
{
    static const char *const titles[][2] = {
        { "decision", N_("Decision on a lot") },
        { "void", N_("Voided result") },
        { "switching", N_("Change of severity") },
        { "supplier_names", N_("Suppliers’ names") },
        { "recipe", N_("Recipe") },
        { "lot_recipe", N_("Deviation from a recipe") },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++)
        if (g_str_equal(kind, titles[i][0]))
            return _(titles[i][1]);
    return _("Calibration");
}

static GtkWidget *held_row(const QcHeldRecord *record)
{
    g_autofree char *time = qc_stamp_format(record->stamp.time_us, record->stamp.utc_offset_s);
    g_autofree char *title = g_strdup_printf("%s: %s %s", kind_title(record->kind), record->subject,
                                             *record->detail ? _(record->detail) : "");
    g_autofree char *signer = g_strjoin(" · ", record->stamp.station, record->stamp.who, time,
                                        record->roster ? NULL : _("made without an account"), NULL);
    AdwActionRow *row = qc_row_new(title, signer);
    adw_action_row_add_suffix(row, qc_row_button_new(_("Approve…"), "pane.approve", record->id));
    return GTK_WIDGET(row);
}

static GtkWidget *supplier_row(GStrv names)
{
    g_autofree char *others = g_strjoinv(" = ", names + 1);
    AdwActionRow *row = qc_row_new(names[0], *others ? others : NULL);
    if (names[1])
        adw_action_row_add_suffix(row, qc_row_button_new(_("Part…"), "pane.part", names[1]));
    adw_action_row_add_suffix(row, qc_row_button_new(_("Join…"), "pane.join", names[0]));
    return GTK_WIDGET(row);
}

static void show_all(gpointer owner, gpointer data, const GError *error)
{
    QcRecordsPane *self = owner;
    const Found *found = data;
    if (error) {
        qc_session_notice("%s", error->message);
        return;
    }
    qc_label_show(self->place, found->warning ? NULL : qc_session_db_path());
    qc_label_show(self->warning, found->warning);
    gtk_widget_set_visible(self->held_section, found->held->len > 0);
    qc_container_clear(self->held);
    for (guint i = 0; i < MIN(found->held->len, MOST_HELD_SHOWN); i++)
        gtk_list_box_append(self->held, held_row(found->held->pdata[i]));
    qc_container_clear(self->suppliers);
    for (guint i = 0; i < found->suppliers->len; i++)
        gtk_list_box_append(self->suppliers, supplier_row(found->suppliers->pdata[i]));
}

static void load(QcRecordsPane *self)
{
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.second",
                                  qc_session_allows(QC_MAY_SET_UP));
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        qc_worker_run(qc_session_db_worker(),
                      (QcJob){ read_all, show_all, self, g_new0(Found, 1), found_free });
}

static gboolean submit_approval(QcStation *station, QcFields *fields, GError **error)
{
    return qc_approve_records(station, (const char *[]){ qc_field(fields, "record"), NULL },
                              qc_field(fields, "text"), error);
}

static void approve(GtkWidget *widget, const char *action, GVariant *id)
{
    static const QcForm form = { "one_field", N_("Approve a merged record"), N_("Approve"),
                                 .submit = submit_approval };
    qc_dialog_set(qc_dialog_open(&form, _("It then holds as if you had made it here.")), "record",
                  g_variant_get_string(id, NULL));
}

static gboolean submit_join(QcStation *station, QcFields *fields, GError **error)
{
    return qc_switching_join(station, qc_field(fields, "name"), qc_field(fields, "other"),
                             qc_field(fields, "text"), error);
}

static void join(GtkWidget *widget, const char *action, GVariant *name)
{
    static const QcForm form = { "supplier_names", N_("Join two suppliers"), N_("Join"),
                                 .submit = submit_join };
    QcDialog *dialog = qc_dialog_open(&form, _("Their lots then count in one history."));
    qc_dialog_set(dialog, "name", name ? g_variant_get_string(name, NULL) : NULL);
    qc_dialog_focus_unfilled(dialog);
}

static gboolean submit_part(QcStation *station, QcFields *fields, GError **error)
{
    return qc_switching_join(station, qc_field(fields, "name"), NULL, qc_field(fields, "text"),
                             error);
}

static void part(GtkWidget *widget, const char *action, GVariant *name)
{
    static const QcForm form = { "supplier_names", N_("Part a supplier from the others"),
                                 N_("Part off"), .submit = submit_part };
    QcDialog *dialog = qc_dialog_open(&form, _("Its lots then count in a history of their own."));
    qc_dialog_set(dialog, "name", g_variant_get_string(name, NULL));
    qc_dialog_hide(dialog, "other");
}

static void set_plant(GtkWidget *widget, const char *action, GVariant *unused)
{
    qc_form_plant_settings();
}

static void qc_records_pane_class_init(QcRecordsPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    QC_TEMPLATE("setup/records_pane");
    QC_CHILD(QcRecordsPane, place);
    QC_CHILD(QcRecordsPane, warning);
    QC_CHILD(QcRecordsPane, held_section);
    QC_CHILD(QcRecordsPane, held);
    QC_CHILD(QcRecordsPane, suppliers);
    gtk_widget_class_install_action(widget_class, "pane.main", NULL, join);
    gtk_widget_class_install_action(widget_class, "pane.second", NULL, set_plant);
    gtk_widget_class_install_action(widget_class, "pane.join", "s", join);
    gtk_widget_class_install_action(widget_class, "pane.part", "s", part);
    gtk_widget_class_install_action(widget_class, "pane.approve", "s", approve);
}

static void qc_records_pane_init(QcRecordsPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(load), NULL);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(load), self,
                            G_CONNECT_SWAPPED);
}
