/* Lots that come of another lot. */
#include "ui/forms/dialog.h"
#include "ui/forms/lot_forms.h"
#include "ui/model/session.h"
#include "ui/page.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

static gboolean open_lot(QcStation *station, QcFields *fields, QcLotRequest request, GError **error)
{
    request.name = qc_field(fields, "name");
    g_autoptr(QcLot) lot = qc_lot_open(station, &request, error);
    if (lot)
        qc_field_set(fields, "id", g_strdup(lot->id));
    return lot != NULL;
}

static void show_new_lot(QcFields *fields)
{
    qc_page_show_lot(qc_field(fields, "id"));
}

static gboolean submit_resubmission(QcStation *station, QcFields *fields, GError **error)
{
    QcLotRequest request = { .resubmits = qc_field(fields, "original"),
                             .resubmit_on_normal = qc_field_index(fields, "severity") == 1 };
    return qc_field_count(fields, "size", QC_MAX_LOT_SIZE, &request.size, error) &&
           open_lot(station, fields, request, error);
}

void qc_form_resubmit(const QcLot *lot)
{
    static const QcForm form = { "resubmit", N_("Resubmit the lot"), N_("Open the lot"),
                                 .submit = submit_resubmission, .done = show_new_lot };
    g_autofree char *name = g_strconcat(lot->name, "-R", NULL);
    g_autofree char *size = g_strdup_printf("%u", lot->size);
    QcDialog *dialog =
        qc_dialog_open(&form, _("Only after every unit was examined and the bad ones "
                                "taken out. It stays out of the supplier’s history."));
    qc_dialog_set(dialog, "original", lot->id);
    qc_dialog_set(dialog, "name", name);
    qc_dialog_set(dialog, "size", size);
}

static gboolean submit_sample(QcStation *station, QcFields *fields, GError **error)
{
    qc_field_set(fields, "name", g_strdup(qc_field(fields, "text")));
    return open_lot(station, fields, (QcLotRequest){ .source = qc_field(fields, "source") }, error);
}

void qc_form_outgoing_sample(const QcLot *lot)
{
    static const QcForm form = { "one_field", N_("Draw an outgoing sample"), N_("Open the lot"),
                                 .submit = submit_sample, .done = show_new_lot };
    g_autofree char *name = g_strconcat(lot->name, "-OUT", NULL);
    QcDialog *dialog = qc_dialog_open(&form, _("The sample is drawn from this lot’s good units."));
    adw_preferences_row_set_title(qc_dialog_widget(dialog, "text"), _("Lot number"));
    qc_dialog_set(dialog, "source", lot->id);
    qc_dialog_set(dialog, "text", name);
}
