#include "ui/forms/unit_forms.h"

#include "common/quantity.h"
#include "ui/forms/dialog.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include "tests_seq/record/defect_kinds.h"
#include <glib/gi18n.h>
#include <math.h>

static QcDialog *open_for_socket(const QcForm *form, QcSocketRun *socket)
{
    QcDialog *dialog = qc_dialog_open(form, qc_socket_run_state(socket)->question);
    g_object_set_data(G_OBJECT(dialog), "socket", socket);
    return dialog;
}

static gboolean answer_with_defect(QcDialog *dialog, QcFields *fields, GError **error)
{
    qc_socket_run_answer(g_object_get_data(G_OBJECT(dialog), "socket"),
                         (QcAnswer){ qc_defect_kinds[qc_field_index(fields, "form")].name, NAN });
    return TRUE;
}

static const char *describe_defect(const char *kind_name)
{
    static const char *const descriptions[][2] = {
        { "no_display", N_("Nothing lights up") },
        { "missing_line", N_("A row or a column stays dark") },
        { "pixel_short", N_("Pixels light up that should be dark") },
        { "darker_pixel", N_("A pixel is dimmer than its neighbours") },
        { "wrong_display", N_("The picture is shifted, mirrored or scrambled") },
        { "non_uniform", N_("Some areas are brighter than others") },
    };
    for (guint i = 0; i < G_N_ELEMENTS(descriptions); i++)
        if (g_str_equal(kind_name, descriptions[i][0]))
            return _(descriptions[i][1]);
    return NULL;
}

void qc_form_defect(QcSocketRun *socket)
{
    static const QcForm form = { "choice", N_("What is wrong?"), N_("Fail the unit"),
                                 answer_with_defect };
    GtkListBox *list = qc_dialog_widget(open_for_socket(&form, socket), "form");
    for (guint i = 0; i < QC_PATTERN_DEFECT_KINDS; i++) {
        QcWords name = qc_key_title(qc_defect_kinds[i].name);
        gtk_list_box_append(
            list, GTK_WIDGET(qc_row_new(name.text, describe_defect(qc_defect_kinds[i].name))));
    }
    gtk_list_box_select_row(list, gtk_list_box_get_row_at_index(list, 0));
    gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(list, 0)));
}

static gboolean answer_with_number(QcDialog *dialog, QcFields *fields, GError **error)
{
    QcAnswer answer = { NULL, NAN };
    QcSocketRun *socket = g_object_get_data(G_OBJECT(dialog), "socket");
    const char *text = qc_field(fields, "text"), *unit = qc_socket_run_state(socket)->question_unit;
    if (!qc_quantity_parse(text, "", &answer.value, NULL) &&
        !qc_quantity_parse(text, unit ? unit : "", &answer.value, error))
        return FALSE;
    qc_socket_run_answer(socket, answer);
    return TRUE;
}

void qc_form_reading(QcSocketRun *socket)
{
    static const QcForm form = { "one_field", N_("Read the meter"), N_("Save"),
                                 answer_with_number };
    const char *unit = qc_socket_run_state(socket)->question_unit;
    adw_preferences_row_set_title(qc_dialog_widget(open_for_socket(&form, socket), "text"),
                                  unit && *unit ? unit : _("Reading"));
}

static gboolean void_result(QcStation *station, QcFields *fields, GError **error)
{
    return qc_unit_void(station, qc_field(fields, "id"), qc_field(fields, "text"), error);
}

void qc_form_void(const QcStoredRecord *result)
{
    static const QcForm form = { "one_field", N_("Void this result"), N_("Void"),
                                 .submit = void_result };
    g_autofree char *note = g_strdup_printf(
        _("The result of %s stays on record, marked as void. The unit’s next verdict counts in its "
          "place."),
        result->record->serial);
    qc_dialog_set(qc_dialog_open(&form, note), "id", result->record->id);
}
