#include "ui/office/labels.h"

#include "station/printing/spooler.h"
#include "ui/forms/dialog.h"
#include "ui/model/session.h"

#include <glib/gi18n.h>

#define PATIENCE_US G_TIME_SPAN_SECOND
#define MOST_LISTED 12

static struct {
    GtkButton *chip;
    QcSettings *settings; /* that the spooler was started with */
    QcSpooler *spooler;
    GPtrArray *jobs; /* as last read */
} labels;

static gboolean read_jobs(QcStation *station, gpointer jobs, GError **error)
{
    *(GPtrArray **)jobs = qc_print_jobs(station, error);
    return *(GPtrArray **)jobs != NULL;
}

static void free_jobs(gpointer jobs)
{
    g_clear_pointer((GPtrArray **)jobs, g_ptr_array_unref);
    g_free(jobs);
}

static void show_jobs(gpointer chip, gpointer jobs, const GError *error)
{
    if (error)
        return;
    g_clear_pointer(&labels.jobs, g_ptr_array_unref);
    labels.jobs = g_steal_pointer((GPtrArray **)jobs);
    gboolean held_up = !labels.spooler && labels.jobs->len > 0;
    for (guint i = 0; i < labels.jobs->len; i++)
        held_up |= ((QcPrintJob *)labels.jobs->pdata[i])->problem != NULL;
    g_autofree char *count = g_strdup_printf("%u", labels.jobs->len);
    g_autofree char *sentence = g_strdup_printf(_("Labels: %u not printed"), labels.jobs->len);
    adw_button_content_set_label(ADW_BUTTON_CONTENT(gtk_button_get_child(chip)), count);
    gtk_widget_set_tooltip_text(chip, sentence);
    gtk_accessible_update_property(chip, GTK_ACCESSIBLE_PROPERTY_LABEL, sentence, -1);
    if (held_up && !gtk_widget_get_visible(chip))
        qc_session_notice("%s", sentence);
    gtk_widget_set_visible(chip, held_up);
}

static void refresh(gpointer owner, gpointer data, const GError *error)
{
    if (labels.chip)
        qc_worker_run(qc_session_lister(), (QcJob){ read_jobs, show_jobs, labels.chip,
                                                    g_new0(GPtrArray *, 1), free_jobs });
}

/* From any thread. */
static void note_change(gpointer pool)
{
    qc_worker_pool_post(pool, (QcJob){ .done = refresh });
}

static void stop_spooler(gint64 patience_us)
{
    if (labels.spooler)
        qc_spooler_finish(g_steal_pointer(&labels.spooler), patience_us);
    g_clear_pointer(&labels.settings, qc_settings_unref);
}

static void follow_settings(void)
{
    if (!qc_session_is_open() || labels.settings == qc_session_settings())
        return;
    g_autoptr(GError) error = NULL;
    stop_spooler(0);
    labels.settings = qc_settings_ref(qc_session_settings());
    if (labels.settings->printer->address)
        labels.spooler = qc_spooler_start(
            labels.settings, qc_session_db_path(),
            (QcSpoolerOptions){ .changed = note_change, .data = qc_session_pool() }, &error);
    if (error)
        qc_session_notice("%s", error->message);
    refresh(NULL, NULL, NULL);
}

static void on_records_changed(void)
{
    if (!labels.spooler)
        return;
    qc_spooler_wake(labels.spooler);
    refresh(NULL, NULL, NULL);
}

static gboolean submit_queue(QcStation *station, QcFields *fields, GError **error)
{
    guint count = 0;
    return qc_field_index(fields, "choice") == 0 ? qc_print_retry(station, 0, &count, error)
                                                 : qc_print_cancel(station, 0, &count, error);
}

static void queue_changed(QcFields *fields)
{
    on_records_changed();
    refresh(NULL, NULL, NULL);
}

static void open_queue(void)
{
    static const QcForm form = { "label_queue", N_("Labels that are not printed"), N_("OK"),
                                 .submit = submit_queue, .done = queue_changed };
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(labels.jobs->len, MOST_LISTED); i++) {
        const QcPrintJob *job = labels.jobs->pdata[i];
        g_autofree char *problem = qc_phrase_text(job->problem);
        g_string_append_printf(text, "%s%s %s%s%s", i ? "\n" : "",
                               job->kind == QC_PRINT_LOT ? _("Lot") : _("Unit"), job->name,
                               problem ? ": " : "", problem ? problem : "");
    }
    if (labels.jobs->len > MOST_LISTED)
        g_string_append_printf(g_string_append_c(text, '\n'), _("and %u more"),
                               labels.jobs->len - MOST_LISTED);
    qc_dialog_open(&form, text->str);
}

GtkWidget *qc_labels_chip_new(void)
{
    GtkWidget *content =
        g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name", "printer-symbolic", NULL);
    GtkWidget *chip = g_object_new(GTK_TYPE_BUTTON, "child", content, "visible", FALSE, "valign",
                                   GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
    gtk_widget_add_css_class(chip, "chip");
    gtk_widget_add_css_class(chip, "is-error");
    g_set_weak_pointer(&labels.chip, GTK_BUTTON(chip));
    g_signal_connect(chip, "clicked", G_CALLBACK(open_queue), NULL);
    g_signal_connect(qc_session_get(), "changed", G_CALLBACK(follow_settings), NULL);
    g_signal_connect(qc_session_get(), "records-changed", G_CALLBACK(on_records_changed), NULL);
    return chip;
}

void qc_labels_end(void)
{
    stop_spooler(PATIENCE_US);
    g_clear_pointer(&labels.jobs, g_ptr_array_unref);
    g_clear_weak_pointer(&labels.chip);
}

static gboolean print_lot(QcStation *station, gpointer id, GError **error)
{
    return qc_print_lot(station, id, 1, error);
}

static gboolean print_result(QcStation *station, gpointer id, GError **error)
{
    return qc_print_result(station, id, error);
}

static void queued(gpointer owner, gpointer data, const GError *error)
{
    qc_session_notice("%s", error ? error->message : _("The label is on its way to the printer."));
    on_records_changed();
}

void qc_labels_print_lot(const QcLot *lot)
{
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ print_lot, queued, NULL, g_strdup(lot->id), g_free });
}

void qc_labels_print_result(const char *result_id)
{
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ print_result, queued, NULL, g_strdup(result_id), g_free });
}

void qc_labels_print_for_run(const QcLotRun *run)
{
    const char *failure = qc_lot_run_failure(run);
    if (failure)
        qc_labels_print_result(failure);
    else
        qc_labels_print_lot(run->lot);
}
