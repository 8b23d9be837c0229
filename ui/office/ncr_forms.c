#include "ui/office/ncr_forms.h"

#include "station/suppliers/corrective_action.h"
#include "ui/forms/dialog.h"

#include <glib/gi18n.h>

static void open_for_lot(const QcForm *form, const QcLot *lot)
{
    g_autofree char *number = qc_lot_paper_number(lot, "NCR");
    g_autofree char *note =
        g_strjoin(" · ", number, lot->name, lot->supplier[0] ? lot->supplier : NULL, NULL);
    qc_dialog_set(qc_dialog_open(form, note), "lot", lot->id);
}

static gboolean submit_request(QcStation *station, QcFields *fields, GError **error)
{
    g_autoptr(QcNcr) ncr =
        qc_ncr_request(station, qc_field(fields, "lot"), qc_field_or_null(fields, "due"),
                       qc_field(fields, "text"), error);
    return ncr != NULL;
}

void qc_form_ncr_request(const QcLot *lot)
{
    static const QcForm form = { "ncr_request", N_("Request corrective action"), N_("Save"),
                                 .submit = submit_request };
    open_for_lot(&form, lot);
}

static gboolean submit_answer(QcStation *station, QcFields *fields, GError **error)
{
    g_autoptr(QcNcr) ncr =
        qc_ncr_answer(station, qc_field(fields, "lot"), qc_field(fields, "cause"),
                      qc_field(fields, "action"), qc_field(fields, "from"), error);
    return ncr != NULL;
}

void qc_form_ncr_answer(const QcLot *lot)
{
    static const QcForm form = { "ncr_answer", N_("The supplier's answer"), N_("Save"),
                                 .submit = submit_answer };
    open_for_lot(&form, lot);
}

static gboolean submit_close(QcStation *station, QcFields *fields, GError **error)
{
    g_autoptr(QcNcr) ncr =
        qc_ncr_close(station, qc_field(fields, "lot"), qc_field(fields, "text"), error);
    return ncr != NULL;
}

void qc_form_ncr_close(const QcLot *lot)
{
    static const QcForm form = { "one_field", N_("Close the request"), N_("Save"),
                                 .submit = submit_close };
    open_for_lot(&form, lot);
}
