/* The form of a lot's details. Each label that is scanned into it adds its box. */
#include "station/lots/lot_corrections.h"
#include "station/receiving/receive.h"
#include "ui/forms/dialog.h"
#include "ui/model/session.h"
#include "ui/page.h"
#include "ui/receiving/receiving_forms.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

/* After the first item, which is no module: a lot never gets one by default. Only adds, so that a
 * choice already made stands. */
static void offer_modules(gpointer dialog, const char *const *modules)
{
    GtkStringList *items =
        GTK_STRING_LIST(adw_combo_row_get_model(qc_dialog_widget(dialog, "module")));
    for (; *modules; modules++) {
        guint place = 1;
        const char *item;
        while ((item = gtk_string_list_get_string(items, place)) && !g_str_equal(item, *modules))
            place++;
        if (!item)
            gtk_string_list_append(items, *modules);
    }
}

/* What a label has filled in stays the labels' to settle, unless the user has changed it. */
static const char *typed(QcFields *fields, const char *id)
{
    g_autofree char *suggestion = g_strconcat("labels_", id, NULL);
    return g_str_equal(qc_field(fields, id), qc_field(fields, suggestion)) ? NULL
                                                                           : qc_field(fields, id);
}

static gboolean read_request(QcFields *fields, QcLotRequest *request, GError **error)
{
    *request = (QcLotRequest){ .name = typed(fields, "name"),
                               .module = qc_field(fields, "module"),
                               .supplier = qc_field_or_null(fields, "supplier"),
                               .delivered = qc_field_or_null(fields, "delivered"),
                               .mode = qc_field_index(fields, "mode"),
                               .may_wait = TRUE };
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        request->references[which] = typed(fields, qc_reference_names[which]);
    if (qc_field_index(fields, "module") == 0)
        return qc_fail(error, QC_ERROR_INPUT, _("Choose the module."));
    return (*qc_field(fields, "size") && !typed(fields, "size")) ||
           qc_field_count(fields, "size", QC_MAX_LOT_SIZE, &request->size, error);
}

static char *join_notes(const QcLabels *labels)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < labels->notes->len; i++)
        g_string_append_printf(text, "%s%s", i ? " " : "", (const char *)labels->notes->pdata[i]);
    return g_string_free(text, FALSE);
}

static gboolean keep_id(QcFields *fields, QcLot *taken)
{
    g_autoptr(QcLot) lot = taken;
    if (lot)
        qc_field_set(fields, "id", g_strdup(lot->id));
    return lot != NULL;
}

static gboolean submit_lot(QcStation *station, QcFields *fields, GError **error)
{
    QcLotRequest request;
    if (!read_request(fields, &request, error))
        return FALSE;
    if (!*qc_field(fields, "scans"))
        return keep_id(fields, qc_lot_open(station, &request, error));
    g_auto(GStrv) scans = g_strsplit(qc_field(fields, "scans"), "\n", -1);
    g_autoptr(QcLabels) labels =
        qc_labels_read(station, (const char *const *)scans, &request, error);
    if (!labels)
        return FALSE;
    g_ptr_array_set_size(labels->notes, 0); /* the form has shown them */
    gboolean done = keep_id(fields, qc_lot_receive(station, labels, &request, error));
    qc_field_set(fields, "notes", join_notes(labels));
    return done;
}

static void show_lot(QcFields *fields)
{
    qc_page_show_lot(qc_field(fields, "id"));
    if (*qc_field(fields, "notes"))
        qc_session_notice("%s", qc_field(fields, "notes"));
}

static void show_references(QcDialog *dialog, char *const *references)
{
    g_autoptr(GString) summary = g_string_new(NULL);
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        qc_words_append(summary, references[which]);
    adw_expander_row_set_subtitle(qc_dialog_widget(dialog, "papers"), summary->str);
}

static void suggest(QcDialog *dialog, const char *id, const char *value)
{
    g_autofree char *suggestion = g_strconcat("labels_", id, NULL);
    if (!value || typed(qc_dialog_fields(dialog), id))
        return;
    qc_dialog_set(dialog, id, value);
    qc_dialog_set(dialog, suggestion, value);
}

static void describe_labels(QcDialog *dialog, const QcLabels *labels)
{
    g_autofree char *notes = join_notes(labels);
    g_autoptr(GString) text = g_string_new(NULL);
    if (labels->part && !labels->module)
        g_string_append_printf(text, _("Which module is part %s? The answer is remembered. "),
                               labels->part);
    if (labels->boxes->len > 0)
        g_string_append_printf(text, _("Boxes scanned: %u. Scan each further box of this lot. "),
                               labels->boxes->len);
    g_string_append(text, notes);
    qc_dialog_set_note(dialog, g_strchomp(text->str));
}

/* Only the database worker touches the form's @scans, as they may come faster than their answers.
 */
typedef struct {
    GPtrArray *scans;
    char *scan, *joined;
    QcLabels *labels;
} LabelJob;

static void label_job_free(gpointer data)
{
    LabelJob *job = data;
    qc_labels_free(job->labels);
    g_ptr_array_unref(job->scans);
    g_free(job->scan);
    g_free(job->joined);
    g_free(job);
}

static gboolean read_labels(QcStation *station, gpointer data, GError **error)
{
    LabelJob *job = data;
    g_ptr_array_add(job->scans, g_steal_pointer(&job->scan));
    job->labels = qc_labels_read(station, (const char *const *)job->scans->pdata, NULL, error);
    if (job->labels)
        job->joined = g_strjoinv("\n", (GStrv)job->scans->pdata);
    if (!job->labels || job->labels->repeated)
        g_ptr_array_remove_index(job->scans, job->scans->len - 1);
    return job->labels != NULL;
}

static void show_labels(QcDialog *dialog, const LabelJob *job)
{
    const QcLabels *labels = job->labels;
    g_autofree char *size = labels->size ? g_strdup_printf("%u", labels->size) : NULL;
    qc_dialog_set(dialog, "scans", job->joined);
    suggest(dialog, "name", labels->stored ? labels->stored->name : labels->name);
    suggest(dialog, "size", size);
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        suggest(dialog, qc_reference_names[which], labels->references[which]);
    if (labels->module) {
        offer_modules(dialog, (const char *[]){ labels->module, NULL });
        qc_dialog_set(dialog, "module", labels->module);
    }
    show_references(dialog, labels->references);
    describe_labels(dialog, labels);
    qc_dialog_focus_unfilled(dialog);
}

static void labels_read(gpointer dialog, gpointer data, const GError *error)
{
    const LabelJob *job = data;
    if (dialog != qc_dialog_current())
        return;
    qc_dialog_show_error(dialog, error ? error->message : NULL);
    if (!error)
        show_labels(dialog, job);
    qc_dialog_hold(dialog, FALSE);
}

static void add_scan(QcDialog *dialog, const char *text)
{
    LabelJob *job = g_new0(LabelJob, 1);
    job->scans = g_ptr_array_ref(g_object_get_data(G_OBJECT(dialog), "scans"));
    job->scan = g_strdup(text);
    qc_dialog_hold(dialog, TRUE);
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ read_labels, labels_read, dialog, job, label_job_free });
}

static gboolean take_label(QcDialog *dialog, const char *text)
{
    gboolean is_label = !qc_scan_is_bare(text);
    if (is_label)
        add_scan(dialog, text);
    return is_label;
}

void qc_form_open_lot(const char *scan)
{
    static const QcForm form = { "open_lot",           N_("Open a lot"), N_("Open the lot"),
                                 .submit = submit_lot, .done = show_lot, .scan = take_label };
    QcDialog *dialog = qc_dialog_open(&form, NULL);
    g_object_set_data_full(G_OBJECT(dialog), "scans",
                           g_ptr_array_new_null_terminated(1, g_free, TRUE),
                           (GDestroyNotify)g_ptr_array_unref);
    qc_session_offer_modules(offer_modules, dialog);
    if (scan && !take_label(dialog, scan))
        qc_dialog_set(dialog, "name", scan);
}

static gboolean submit_correction(QcStation *station, QcFields *fields, GError **error)
{
    QcLotRequest changes;
    if (!read_request(fields, &changes, error))
        return FALSE;
    changes.supplier = qc_field(fields, "supplier");
    changes.delivered = qc_field(fields, "delivered");
    changes.has_mode = !*qc_field(fields, "fixed_mode");
    if (g_str_equal(changes.module, qc_field(fields, "first_module")))
        changes.module = NULL;
    return keep_id(fields, qc_lot_correct(station, qc_field(fields, "id"), &changes, NULL, error));
}

void qc_form_correct_lot(const QcLot *lot)
{
    static const QcForm form = { "open_lot", N_("Correct the lot"), N_("Save"),
                                 .submit = submit_correction, .done = show_lot };
    QcDialog *dialog =
        qc_dialog_open(&form, _("The lot as it was first typed stays on the record."));
    g_autofree char *size = g_strdup_printf("%u", lot->size);
    offer_modules(dialog, (const char *[]){ lot->module, NULL });
    qc_session_offer_modules(offer_modules, dialog);
    qc_dialog_set(dialog, "id", lot->id);
    qc_dialog_set(dialog, "module", lot->module);
    qc_dialog_set(dialog, "first_module", lot->module);
    qc_dialog_set(dialog, "supplier", lot->supplier);
    qc_dialog_set(dialog, "delivered", lot->delivered);
    suggest(dialog, "name", lot->name);
    suggest(dialog, "size", size);
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        suggest(dialog, qc_reference_names[which], lot->references[which]);
    show_references(dialog, lot->references);
    if (lot->resubmits_id || lot->source_id) {
        qc_dialog_hide(dialog, "mode");
        qc_dialog_set(dialog, "fixed_mode", "yes");
    } else {
        adw_combo_row_set_selected(qc_dialog_widget(dialog, "mode"), lot->mode);
    }
}

static gboolean submit_cancelling(QcStation *station, QcFields *fields, GError **error)
{
    return keep_id(fields,
                   qc_lot_cancel(station, qc_field(fields, "id"), qc_field(fields, "text"), error));
}

static void show_start(QcFields *fields)
{
    qc_page_show_lot("");
}

void qc_form_cancel_lot(const QcLot *lot)
{
    static const QcForm form = { "one_field", N_("Cancel the lot"), N_("Cancel the lot"),
                                 .submit = submit_cancelling, .done = show_start };
    g_autofree char *note = g_strdup_printf(
        _("Lot %s stays on the record as cancelled, and its name is free again."), lot->name);
    QcDialog *dialog = qc_dialog_open(&form, note);
    adw_preferences_row_set_title(qc_dialog_widget(dialog, "text"), _("Reason"));
    qc_dialog_set(dialog, "id", lot->id);
}
