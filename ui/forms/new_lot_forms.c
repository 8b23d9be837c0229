/* The ways in which a lot comes to be. */
#include "station/import/packing_list.h"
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

static gboolean read_size(QcFields *fields, guint *size, GError **error)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(qc_field(fields, "size"), 10, 1, QC_MAX_LOT_SIZE, &number,
                                    NULL))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("The quantity must be a whole number from 1 to %d."), QC_MAX_LOT_SIZE);
    *size = number;
    return TRUE;
}

static gboolean submit_lot(QcStation *station, QcFields *fields, GError **error)
{
    QcLotRequest request = { .module = qc_field(fields, "module"),
                             .supplier = qc_field_or_null(fields, "supplier"),
                             .mode = qc_field_index(fields, "mode"),
                             .may_wait = TRUE };
    if (qc_field_index(fields, "module") == 0)
        return qc_fail(error, QC_ERROR_INPUT, _("Choose the module."));
    return read_size(fields, &request.size, error) && open_lot(station, fields, request, error);
}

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

void qc_form_open_lot(const char *name)
{
    static const QcForm form = { "open_lot", N_("Open a lot"), N_("Open the lot"),
                                 .submit = submit_lot, .done = show_new_lot };
    QcDialog *dialog = qc_dialog_open(&form, NULL);
    qc_dialog_set(dialog, "name", name);
    qc_session_offer_modules(offer_modules, dialog);
}

static gboolean submit_resubmission(QcStation *station, QcFields *fields, GError **error)
{
    QcLotRequest request = { .resubmits = qc_field(fields, "original"),
                             .resubmit_on_normal = qc_field_index(fields, "severity") == 1 };
    return read_size(fields, &request.size, error) && open_lot(station, fields, request, error);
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

static gboolean submit_list(QcStation *station, QcFields *fields, GError **error)
{
    QcImportOptions options = { .encoding = qc_field_or_null(fields, "encoding"),
                                .date_order = qc_field_index(fields, "dates"),
                                .supplier = qc_field_or_null(fields, "supplier") };
    g_autoptr(QcPackingList) list =
        qc_lots_import(station, qc_field(fields, "path"), &options, error);
    if (!list)
        return FALSE;
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("Lots opened: %u. Already there: %u."), list->added,
                    list->deliveries->len - list->added);
    for (guint i = 0; i < list->notes->len; i++)
        g_string_append_printf(text, "\n%s", (const char *)list->notes->pdata[i]);
    qc_field_set(fields, "outcome", g_string_free(text, FALSE));
    return TRUE;
}

static void show_imported(QcFields *fields)
{
    static const QcForm form = { "message", N_("The delivery list is in") };
    qc_dialog_set(qc_dialog_open(&form, NULL), "form", qc_field(fields, "outcome"));
}

void qc_form_import(void)
{
    static const QcForm form = { "import",
                                 N_("Import a delivery list"),
                                 N_("Import"),
                                 .submit = submit_list,
                                 .done = show_imported,
                                 .slow = TRUE };
    qc_dialog_open(&form, _("CSV, TSV or XLSX with lot, part and quantity. Either every row goes "
                            "in or none."));
}
