#include "ui/forms/lot_forms.h"

#include "common/quantity.h"
#include "reports/export.h"
#include "ui/forms/dialog.h"
#include "ui/model/preferences.h"
#include "ui/model/session.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include "station/records.h"
#include "station/suppliers/corrective_action.h"
#include <glib/gi18n.h>
#include <math.h>

static QcDialog *open_for_lot(const QcForm *form, const QcLot *lot, const char *note)
{
    QcDialog *dialog = qc_dialog_open(form, note);
    qc_dialog_set(dialog, "lot", lot->id);
    return dialog;
}

/* For what needs no form. */
static void run_on_lot(QcWork work, const QcLot *lot)
{
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ work, qc_session_report, NULL, g_strdup(lot->id), g_free });
}

static gboolean submit_pause(QcStation *station, QcFields *fields, GError **error)
{
    return qc_lot_pause(station, qc_field(fields, "lot"), qc_field_or_null(fields, "text"), error);
}

void qc_form_pause(const QcLot *lot)
{
    static const QcForm form = { "one_field", N_("Pause the lot"), N_("Pause"),
                                 .submit = submit_pause };
    QcDialog *dialog = open_for_lot(&form, lot, _("The next shift can take it up where you stop."));
    adw_preferences_row_set_title(qc_dialog_widget(dialog, "text"), _("Note (optional)"));
}

static gboolean resume(QcStation *station, gpointer lot, GError **error)
{
    return qc_lot_resume(station, lot, NULL, error);
}

static gboolean submit_resume(QcStation *station, QcFields *fields, GError **error)
{
    return qc_lot_resume(station, qc_field(fields, "lot"), qc_field(fields, "text"), error);
}

void qc_form_resume(const QcLot *lot)
{
    static const QcForm form = { "one_field", N_("Resume production"), N_("Resume"),
                                 .submit = submit_resume };
    if (lot->stopped)
        open_for_lot(&form, lot, _("A supervisor says what was done about the run of failures."));
    else
        run_on_lot(resume, lot);
}

static gboolean close_lot(QcStation *station, gpointer id, GError **error)
{
    g_autoptr(QcLot) lot = qc_lot_close(station, id, NULL, error);
    return lot != NULL;
}

static gboolean submit_close(QcStation *station, QcFields *fields, GError **error)
{
    g_autoptr(QcLot) lot =
        qc_lot_close(station, qc_field(fields, "lot"), qc_field(fields, "text"), error);
    return lot != NULL;
}

void qc_form_close(const QcLot *lot)
{
    static const QcForm form = { "one_field", N_("End production early"), N_("Close the lot"),
                                 .submit = submit_close };
    if (lot->mode == QC_MODE_PRODUCTION && qc_lot_outcome(lot) == QC_LOT_OPEN)
        open_for_lot(&form, lot,
                     _("Not every unit is tested. A supervisor says why it ends here."));
    else
        run_on_lot(close_lot, lot);
}

static gboolean submit_decision(QcStation *station, QcFields *fields, GError **error)
{
    return qc_lot_decide(station, qc_field(fields, "lot"),
                         QC_DECISION_RETURN + qc_field_index(fields, "decision"),
                         qc_field(fields, "reason"), error);
}

void qc_form_decide(const QcLot *lot)
{
    static const QcForm form = { "decide", N_("Decide on the rejected lot"), N_("Save"),
                                 .submit = submit_decision };
    open_for_lot(&form, lot,
                 _("The verdict stands. The decision is kept beside it, in your name."));
}

static gboolean read_optional(QcFields *fields, const char *id, double *value, GError **error)
{
    *value = NAN;
    return !*qc_field(fields, id) || qc_quantity_parse(qc_field(fields, id), "", value, error);
}

static gboolean submit_room(QcStation *station, QcFields *fields, GError **error)
{
    double celsius, humidity;
    return read_optional(fields, "celsius", &celsius, error) &&
           read_optional(fields, "humidity", &humidity, error) &&
           qc_lot_note_room(station, qc_field(fields, "lot"), celsius, humidity, error);
}

void qc_form_room(const QcLot *lot)
{
    static const QcForm form = { "room", N_("Room conditions"), N_("Save"), .submit = submit_room };
    g_autofree char *note =
        g_strdup_printf(_("The datasheet asks for %g to %g °C and %g to %g %% humidity."),
                        lot->allowed_celsius.min, lot->allowed_celsius.max,
                        lot->allowed_humidity_percent.min, lot->allowed_humidity_percent.max);
    open_for_lot(&form, lot, isnan(lot->allowed_celsius.min) ? NULL : note);
}

static gboolean submit_order(QcStation *station, QcFields *fields, GError **error)
{
    if (qc_field_index(fields, "to") == QC_SEVERITY_TIGHTENED)
        return qc_ncr_resume_inspection(station, qc_field(fields, "history"), -1, NULL,
                                        qc_field(fields, "text"), NULL, error);
    return qc_switching_order(station, qc_field(fields, "history"), -1,
                              qc_field_index(fields, "to"), qc_field(fields, "text"), error);
}

void qc_form_switch(const QcLot *lot, QcInspectionSeverity to)
{
    static const QcForm forms[] = {
        [QC_SEVERITY_NORMAL] = { "one_field", N_("Return to normal inspection"), N_("Save"),
                                 .submit = submit_order },
        [QC_SEVERITY_TIGHTENED] = { "one_field", N_("Resume after corrective action"), N_("Save"),
                                    .submit = submit_order },
        [QC_SEVERITY_REDUCED] = { "one_field", N_("Consent to reduced inspection"), N_("Consent"),
                                  .submit = submit_order },
    };
    g_autofree char *index = g_strdup_printf("%d", to);
    QcDialog *dialog = qc_dialog_open(
        &forms[to], to == QC_SEVERITY_REDUCED
                        ? _("You vouch that this supplier’s production is steady. It holds for "
                            "lots that have not been started.")
                    : to == QC_SEVERITY_TIGHTENED
                        ? _("This goes into the supplier’s latest nonconformance report. Record "
                            "the supplier’s answer there first.")
                        : _("It holds for this supplier’s lots that have not been started."));
    qc_dialog_set(dialog, "history", lot->history);
    qc_dialog_set(dialog, "to#", index);
}

void qc_form_pick_list(const QcLotDetails *file)
{
    static const QcForm form = { "message", N_("Pick list") };
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < file->picks->len; i++) {
        const QcPick *pick = &g_array_index(file->picks, QcPick, i);
        g_autofree char *place = qc_words_pick(pick);
        const char *only = pick->major ? _("test only") : _("cosmetic check only");
        g_string_append_printf(text, "%s%u.\t%s\t%s", i ? "\n" : "", i + 1, place,
                               pick->major && pick->minor ? "" : only);
    }
    g_autofree char *note =
        g_strdup_printf(_("Drawn at random with seed %u. Inspect in this order."), file->lot->seed);
    qc_dialog_set(qc_dialog_open(&form, note), "form", text->str);
}

char *qc_report_folder(void)
{
    const char *documents = g_get_user_special_dir(G_USER_DIRECTORY_DOCUMENTS);
    return qc_preference_get("report_folder", documents ? documents : g_get_home_dir());
}

static gboolean submit_export(QcStation *station, QcFields *fields, GError **error)
{
    const QcExportFormat *format = &qc_export_formats[qc_field_index(fields, "format")];
    g_autofree char *name = qc_export_file_name(qc_field(fields, "name"), format);
    char *path = g_build_filename(qc_field(fields, "folder"), name, NULL);
    qc_field_set(fields, "path", path);
    if (!qc_lot_export(station, qc_field(fields, "lot"), format->name, path, NULL, error))
        return FALSE;
    qc_preference_set("report_folder", qc_field(fields, "folder"), NULL);
    return TRUE;
}

static void exported(QcFields *fields)
{
    qc_session_notice(_("Saved as %s"), qc_field(fields, "path"));
}

void qc_form_export(const QcLot *lot)
{
    static const QcForm form = { "export",         N_("Report or label"),
                                 N_("Save"),       .submit = submit_export,
                                 .done = exported, .slow = TRUE };
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    g_autofree char *folder = qc_report_folder();
    QcDialog *dialog = open_for_lot(&form, lot, lot->name);
    for (const QcExportFormat *format = qc_export_formats; format->name; format++)
        gtk_string_list_append(titles, _(format->title));
    adw_combo_row_set_model(qc_dialog_widget(dialog, "format"), G_LIST_MODEL(titles));
    qc_dialog_set(dialog, "name", lot->name);
    qc_dialog_set(dialog, "folder", folder);
}
