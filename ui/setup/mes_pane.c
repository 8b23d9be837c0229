/* The state of delivery to the MES, and the messages that have not arrived. */
#include "station/inspection/offline.h"
#include "station/mes_queue.h"
#include "ui/forms/dialog.h"
#include "ui/forms/offline_forms.h"
#include "ui/forms/settings_forms.h"
#include "ui/model/session.h"
#include "ui/setup/panes.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

#define LISTED_MESSAGES 30
#define SHOWN_ANSWER_BYTES 400

struct _QcMesPane {
    AdwBin parent;
    AdwActionRow *status, *route_check;
    GtkWidget *allow_offline, *end_offline;
    QcMark *mark;
    GtkListBox *queue;
    gboolean loading, stale;
};

G_DEFINE_FINAL_TYPE(QcMesPane, qc_mes_pane, ADW_TYPE_BIN)

static void show_status(QcMesPane *self)
{
    const QcDispatchStatus *status = qc_session_dispatch();
    const QcBadge states[] = {
        [QC_DISPATCH_OFF] = { QC_SHAPE_SKIPPED, qc_session_settings()->mes->check
                                                    ? _("No results are sent to the MES")
                                                    : _("No MES is set up") },
        [QC_DISPATCH_IDLE] = { QC_SHAPE_PASS, _("Nothing is waiting to be sent") },
        [QC_DISPATCH_SENDING] = { QC_SHAPE_BUSY, _("Sending") },
        [QC_DISPATCH_RETRYING] = { QC_SHAPE_ERROR, _("No answer: trying again by itself") },
        [QC_DISPATCH_PAUSED] = { QC_SHAPE_FAIL, _("Paused until this is mended") },
    };
    gboolean off = status->state == QC_DISPATCH_OFF;
    g_autoptr(GString) text = g_string_new(NULL);
    if (off)
        g_string_append(text, _("Results are kept here, and can be sent later."));
    else
        g_string_printf(text,
                        _("%s\n%u sent · %u waiting · %u refused · %u simulated and held back"),
                        qc_session_settings()->mes->shown_url, status->delivered, status->waiting,
                        status->parked, status->held);
    if (status->problem)
        g_string_append_printf(text, "\n%s\n%s", status->problem,
                               status->remedy ? status->remedy : "");
    qc_row_show(self->status, states[status->state].word, text->str);
    qc_mark_set_shape(self->mark, states[status->state].shape);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.send", !off);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.main", qc_session_allows(QC_MAY_SET_UP));
}

/* Not an AdwActionRow: a list of those takes seconds to wrap long names and answers. */
static GtkWidget *new_row_text(const char *title, const char *answer)
{
    GtkWidget *text = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    GtkWidget *below = qc_short_label_new(answer ? answer : _("Waiting"), "caption dim-label");
    gtk_widget_set_tooltip_text(below, answer ? gtk_label_get_text(GTK_LABEL(below)) : NULL);
    gtk_box_append(GTK_BOX(text), qc_short_label_new(title, NULL));
    gtk_box_append(GTK_BOX(text), below);
    gtk_widget_set_hexpand(text, TRUE);
    return text;
}

static GtkWidget *new_row(const QcMessage *message)
{
    gboolean parked = message->state == QC_MESSAGE_PARKED;
    g_autofree char *number = g_strdup_printf("%" G_GINT64_FORMAT, message->number);
    QcWords kind = qc_key_title(message->kind);
    g_autoptr(GString) title = g_string_new(kind.text);
    qc_words_append(title, message->lot);
    qc_words_append(title, message->serial);
    g_autofree char *answer = g_strndup(message->answer, SHOWN_ANSWER_BYTES);
    GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    gtk_widget_add_css_class(GTK_WIDGET(row), "padded");
    gtk_box_append(row, qc_mark_new(parked ? QC_SHAPE_FAIL : QC_SHAPE_WAITING, 20));
    gtk_box_append(row, new_row_text(title->str, answer));
    if (parked) {
        gtk_box_append(row, qc_row_button_new(_("Send again"), "pane.resend", number));
        gtk_box_append(row, qc_row_button_new(_("Give up…"), "pane.dismiss", number));
    }
    return GTK_WIDGET(row);
}

/* The refused ones first: they are the ones that need somebody. */
static gboolean read_queue(QcStation *station, gpointer found, GError **error)
{
    const QcMessageState states[] = { QC_MESSAGE_PARKED, QC_MESSAGE_WAITING };
    for (guint i = 0; i < G_N_ELEMENTS(states); i++) {
        GPtrArray *messages =
            qc_mes_queue_list(station, 1U << states[i], NULL, LISTED_MESSAGES, error);
        if (!messages)
            return FALSE;
        g_ptr_array_extend_and_steal(found, messages);
    }
    return TRUE;
}

static gboolean read_permit(QcStation *station, gpointer permit, GError **error)
{
    return qc_offline_in_force(station, permit, error);
}

static void free_permit_place(gpointer place)
{
    qc_offline_permit_free(*(QcOfflinePermit **)place);
    g_free(place);
}

static void show_route_check(gpointer owner, gpointer place, const GError *error)
{
    QcMesPane *self = owner;
    const QcOfflinePermit *permit = *(QcOfflinePermit **)place;
    const QcMesSettings *check = qc_session_settings()->mes->check;
    gtk_widget_set_visible(GTK_WIDGET(self->route_check), check != NULL);
    if (!check)
        return;
    g_autofree char *offline = permit ? qc_offline_permit_text(permit) : NULL;
    g_autofree char *text = g_strjoin("\n", check->shown_url, offline, NULL);
    qc_row_show(self->route_check, _("The MES is asked before each test"), text);
    gtk_widget_set_visible(self->allow_offline, !permit);
    gtk_widget_set_visible(self->end_offline, permit != NULL);
    gtk_widget_action_set_enabled(owner, "pane.allow-offline", qc_session_allows(QC_MAY_SUPERVISE));
    gtk_widget_action_set_enabled(owner, "pane.end-offline", qc_session_allows(QC_MAY_SUPERVISE));
}

static void update(QcMesPane *self);

static void show_queue(gpointer owner, gpointer found, const GError *error)
{
    QcMesPane *self = owner;
    const GPtrArray *messages = found;
    if (error)
        qc_session_notice("%s", error->message);
    qc_container_clear(self->queue);
    for (guint i = 0; i < messages->len; i++)
        gtk_list_box_append(self->queue, new_row(messages->pdata[i]));
    self->loading = FALSE;
    if (self->stale)
        update(self);
}

static void update(QcMesPane *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    show_status(self);
    self->stale = self->loading;
    if (self->loading)
        return;
    self->loading = TRUE;
    qc_worker_run(qc_session_lister(), (QcJob){ read_permit, show_route_check, self,
                                                g_new0(QcOfflinePermit *, 1), free_permit_place });
    qc_worker_run(qc_session_lister(),
                  (QcJob){ read_queue, show_queue, self,
                           g_ptr_array_new_with_free_func((GDestroyNotify)qc_message_free),
                           (GDestroyNotify)g_ptr_array_unref });
}

static gboolean resend(QcStation *station, gpointer number, GError **error)
{
    return qc_mes_queue_resend(station, (const char *[]){ number, NULL }, error);
}

static gboolean dismiss(QcStation *station, QcFields *fields, GError **error)
{
    return qc_mes_queue_dismiss(station, qc_field(fields, "number"), qc_field(fields, "text"),
                                error) > 0;
}

static void act(GtkWidget *widget, const char *action, GVariant *target)
{
    static const QcForm form = { "one_field", N_("Give up this message"), N_("Give up"),
                                 .submit = dismiss };
    const char *number = target ? g_variant_get_string(target, NULL) : NULL;
    if (g_str_equal(action, "pane.main"))
        qc_form_mes_settings();
    else if (g_str_equal(action, "pane.send"))
        qc_session_send_now();
    else if (g_str_equal(action, "pane.allow-offline"))
        qc_form_allow_offline();
    else if (g_str_equal(action, "pane.end-offline"))
        qc_form_end_offline();
    else if (g_str_equal(action, "pane.resend"))
        qc_worker_run(qc_session_db_worker(),
                      (QcJob){ resend, qc_session_report, NULL, g_strdup(number), g_free });
    else
        qc_dialog_set(qc_dialog_open(&form, _("It stays stored, but the MES will not get it.")),
                      "number", number);
}

static void qc_mes_pane_class_init(QcMesPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_MARK);
    QC_TEMPLATE("setup/mes_pane");
    QC_CHILD(QcMesPane, status);
    QC_CHILD(QcMesPane, route_check);
    QC_CHILD(QcMesPane, allow_offline);
    QC_CHILD(QcMesPane, end_offline);
    QC_CHILD(QcMesPane, mark);
    QC_CHILD(QcMesPane, queue);
    gtk_widget_class_install_action(widget_class, "pane.main", NULL, act);
    gtk_widget_class_install_action(widget_class, "pane.send", NULL, act);
    gtk_widget_class_install_action(widget_class, "pane.allow-offline", NULL, act);
    gtk_widget_class_install_action(widget_class, "pane.end-offline", NULL, act);
    gtk_widget_class_install_action(widget_class, "pane.resend", "s", act);
    gtk_widget_class_install_action(widget_class, "pane.dismiss", "s", act);
}

static void qc_mes_pane_init(QcMesPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(update), NULL);
    g_signal_connect_object(qc_session_get(), "changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
}
