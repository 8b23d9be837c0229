/* Grounds for trusting a socket: the golden unit, the meters' calibration, and service. */
#include "common/quantity.h"
#include "station/sockets/golden_unit.h"
#include "station/sockets/meter_calibration.h"
#include "station/sockets/socket_wear.h"
#include "ui/forms/dialog.h"
#include "ui/model/lot_run_model.h"
#include "ui/model/session.h"
#include "ui/setup/panes.h"
#include "ui/setup/subject_bar.h"
#include "ui/setup/trust_facts.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>
#include <math.h>

struct _QcTrustPane {
    AdwBin parent;
    QcSubjectBar *subject;
    AdwActionRow *wear;
    GtkLabel *outcome;
    GtkGrid *facts;
};

G_DEFINE_FINAL_TYPE(QcTrustPane, qc_trust_pane, ADW_TYPE_BIN)

typedef struct {
    double reference_a[QC_METER_COUNT];
    char *serial, *outcome;
    gboolean failed;
} Task;

static void task_free(gpointer data)
{
    g_free(((Task *)data)->serial);
    g_free(((Task *)data)->outcome);
    g_free(data);
}

static void show_outcome(gpointer owner, gpointer data, const GError *error)
{
    QcTrustPane *self = owner;
    const Task *task = data;
    qc_label_show(self->outcome, error ? error->message : task->outcome);
    qc_shape_apply_style(error || task->failed ? QC_SHAPE_FAIL : QC_SHAPE_PASS,
                         GTK_WIDGET(self->outcome));
    qc_session_records_changed();
}

static void run(QcTrustPane *self, QcSocketWork work, Task task)
{
    if (!qc_subject_bar_run(
            self->subject, work,
            (QcJob){ NULL, show_outcome, self, g_memdup2(&task, sizeof task), task_free }))
        return;
    qc_label_show(self->outcome, _("Wait: hands off"));
    qc_shape_apply_style(QC_SHAPE_BUSY, GTK_WIDGET(self->outcome));
}

/* Takes @record. */
static gboolean describe(Task *task, QcRecord *record, const char *success)
{
    g_autoptr(QcRecord) held = record;
    if (!record)
        return FALSE;
    GString *text = g_string_new(qc_badge_of_verdict(record->verdict).word);
    task->failed = record->verdict != QC_VERDICT_PASS;
    g_autofree char *message = qc_phrase_show(record->message, record->message_phrase);
    g_autofree char *defects = qc_defects_text(record->defects, G_MAXUINT, FALSE);
    qc_words_append(text, task->failed ? message : success);
    qc_words_append(text, defects);
    task->outcome = g_string_free(text, FALSE);
    return TRUE;
}

static gboolean enrol_golden(QcStation *station, QcSocket *socket, const QcRequest *request,
                             gpointer task, GError **error)
{
    QcRequest named = *request;
    named.serial = ((Task *)task)->serial;
    return describe(task, qc_golden_enrol(station, socket, &named, error),
                    _("This module is now the golden unit."));
}

static gboolean start_enrolment(QcDialog *dialog, QcFields *fields, GError **error)
{
    if (!qc_field_or_null(fields, "text"))
        return qc_fail(error, QC_ERROR_INPUT, _("Give the serial that is marked on the module."));
    run(g_object_get_data(G_OBJECT(dialog), "pane"), enrol_golden,
        (Task){ .serial = g_strdup(qc_field(fields, "text")) });
    return TRUE;
}

static void ask_for_serial(QcTrustPane *self)
{
    static const QcForm form = { "one_field", N_("Golden unit"), N_("Enrol"), start_enrolment };
    QcDialog *dialog = qc_dialog_open(&form, qc_subject_bar_module(self->subject));
    adw_preferences_row_set_title(qc_dialog_widget(dialog, "text"), _("Serial"));
    g_object_set_data(G_OBJECT(dialog), "pane", self);
}

static gboolean check_golden(QcStation *station, QcSocket *socket, const QcRequest *request,
                             gpointer task, GError **error)
{
    return describe(task, qc_golden_check(station, socket, request, error),
                    _("The golden unit reads as it did."));
}

static gboolean zero_meters(QcStation *station, QcSocket *socket, const QcRequest *request,
                            gpointer data, GError **error)
{
    ((Task *)data)->outcome = g_strdup(_("The meters are zeroed."));
    return qc_meters_calibrate_zero(station, socket, error);
}

static gboolean measure_gain(QcStation *station, QcSocket *socket, const QcRequest *request,
                             gpointer data, GError **error)
{
    Task *task = data;
    task->outcome = g_strdup(_("The meters’ gains are corrected."));
    return qc_meters_calibrate_gain(station, socket, request, task->reference_a, error);
}

/* The form's fields are named after the meters. */
static gboolean start_gain(QcDialog *dialog, QcFields *fields, GError **error)
{
    Task task = { 0 };
    for (guint meter = 0; meter < QC_METER_COUNT; meter++) {
        const char *reading = qc_field_or_null(fields, qc_meter_names[meter]);
        task.reference_a[meter] = NAN;
        if (reading && !qc_quantity_parse(reading, "A", &task.reference_a[meter], error))
            return FALSE;
    }
    run(g_object_get_data(G_OBJECT(dialog), "pane"), measure_gain, task);
    return TRUE;
}

static void ask_for_currents(QcTrustPane *self)
{
    static const QcForm form = { "meter_gain", N_("Meter gain"), N_("Measure"), start_gain };
    QcDialog *dialog =
        qc_dialog_open(&form, _("Seat a module whose currents, with every pixel lit, are "
                                "known from a reference meter. Enter them as 25.6 mA."));
    g_object_set_data(G_OBJECT(dialog), "pane", self);
}

static gboolean record_service(QcStation *station, QcFields *fields, GError **error)
{
    return qc_socket_record_service(station, qc_field_index(fields, "socket"),
                                    qc_field(fields, "text"), error);
}

static void review_socket(QcFields *fields)
{
    qc_socket_run_review(qc_app_run()->sockets[qc_field_index(fields, "socket") - 1]);
}

static void ask_about_service(QcTrustPane *self)
{
    static const QcForm form = { "one_field", N_("Record a service"), N_("Save"),
                                 NULL,        record_service,         review_socket };
    g_autofree char *number =
        g_strdup_printf("%u", qc_socket_run_state(qc_subject_bar_socket(self->subject))->number);
    QcDialog *dialog = qc_dialog_open(&form, _("The count of insertions starts again from zero."));
    adw_preferences_row_set_title(qc_dialog_widget(dialog, "text"), _("What was done"));
    qc_dialog_set(dialog, "socket#", number);
}

static void act(GtkWidget *widget, const char *action, GVariant *unused)
{
    QcTrustPane *self = QC_TRUST_PANE(widget);
    if (g_str_equal(action, "pane.main"))
        ask_for_serial(self);
    else if (g_str_equal(action, "pane.check"))
        run(self, check_golden, (Task){ 0 });
    else if (g_str_equal(action, "pane.zero"))
        run(self, zero_meters, (Task){ 0 });
    else if (g_str_equal(action, "pane.gain"))
        ask_for_currents(self);
    else
        ask_about_service(self);
}

static const char *const actions[] = { "pane.main", "pane.check", "pane.zero", "pane.gain",
                                       "pane.service" };

static void update(QcTrustPane *self)
{
    QcSocketRun *socket = qc_subject_bar_socket(self->subject);
    g_autofree char *wear = g_strdup_printf(
        _("Insertions since the last service: %u. It is due at %u."),
        qc_socket_run_state(socket)->insertions, qc_session_settings()->service_insertions);
    adw_action_row_set_subtitle(self->wear, wear);
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), actions[i],
                                      qc_session_allows(QC_MAY_SET_UP) &&
                                          !qc_socket_run_is_busy(socket));
}

static void show_facts(QcTrustPane *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        qc_trust_facts_show(self->facts,
                            qc_socket_run_state(qc_subject_bar_socket(self->subject))->number,
                            qc_subject_bar_module(self->subject));
}

static void qc_trust_pane_class_init(QcTrustPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_SUBJECT_BAR);
    QC_TEMPLATE("setup/trust_pane");
    QC_CHILD(QcTrustPane, subject);
    QC_CHILD(QcTrustPane, wear);
    QC_CHILD(QcTrustPane, outcome);
    QC_CHILD(QcTrustPane, facts);
    QC_CALLBACK(update);
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], NULL, act);
}

static void qc_trust_pane_init(QcTrustPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_after(self, "map", G_CALLBACK(show_facts), NULL);
    g_signal_connect_swapped(self->subject, "changed", G_CALLBACK(show_facts), self);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(show_facts), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(qc_lot_run_model_get(), "changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
}
