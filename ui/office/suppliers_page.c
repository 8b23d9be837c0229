/* The suppliers' scorecards, and their open requests for corrective action. */
#include "ui/pages/pages.h"

#include "reports/export.h"
#include "station/suppliers/supplier_scorecard.h"
#include "ui/forms/dialog.h"
#include "ui/forms/lot_forms.h"
#include "ui/model/session.h"
#include "ui/office/ncr_forms.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

struct _QcSuppliersPage {
    AdwBin parent;
    GtkDropDown *supplier;
    GtkStack *stack;
    GtkGrid *scores, *modules;
    GtkListBox *requests;
    GtkLabel *caveats;
    QcScorecard *card;
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcSuppliersPage, qc_suppliers_page, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

static const QcSupplierScore *selected(QcSuppliersPage *self)
{
    guint index = gtk_drop_down_get_selected(self->supplier);
    return self->card && index < self->card->suppliers->len ? self->card->suppliers->pdata[index]
                                                            : NULL;
}

static void show_scores(GtkGrid *grid, const QcSupplierScore *supplier)
{
    guint count = supplier->quarters->len;
    for (int column = 0; column < QC_SCORE_COLUMNS; column++)
        gtk_grid_attach(grid,
                        qc_short_label_new(qc_score_heading(column), "caption-heading dim-label"),
                        column, 0, 1, 1);
    for (guint row = 0; row < count + (count > 1); row++) {
        const QcScore *score =
            row < count ? supplier->quarters->pdata[count - 1 - row] : supplier->total;
        g_auto(GStrv) cells = qc_score_cells(score);
        for (int column = 0; cells[column]; column++) {
            GtkWidget *cell = qc_wrapped_label_new(
                cells[column], column && row < count ? "numeric" : "numeric heading");
            gtk_widget_set_hexpand(cell, TRUE);
            gtk_grid_attach(grid, cell, column, 1 + (int)row, 1, 1);
        }
    }
}

static void add_request(QcSuppliersPage *self, const QcNcr *ncr)
{
    g_autofree char *title = g_strjoin(" · ", ncr->number, ncr->lot->name, NULL);
    g_autofree char *due = g_strdup_printf(_("Due on %s"), qc_word(ncr->request->due));
    g_autofree char *state =
        g_strjoin(" · ", qc_ncr_state_title(ncr), ncr->answer ? ncr->answer->text : due, NULL);
    const char *const buttons[][2] = { { _("Report…"), "request.report" },
                                       { _("Answer…"), "request.answer" },
                                       { _("Ask again…"), "request.again" },
                                       { _("Close…"), "request.close" } };
    AdwActionRow *row = qc_row_new(title, state);
    qc_widget_set_style(row, "error", qc_ncr_is_overdue(ncr));
    for (gsize i = 0; i < (qc_session_allows(QC_MAY_SUPERVISE) ? G_N_ELEMENTS(buttons) : 1); i++)
        adw_action_row_add_suffix(row,
                                  qc_row_button_new(buttons[i][0], buttons[i][1], ncr->number));
    gtk_list_box_append(self->requests, GTK_WIDGET(row));
}

static void show_supplier(QcSuppliersPage *self)
{
    const QcSupplierScore *supplier = selected(self);
    gtk_stack_set_visible_child_name(self->stack, supplier ? "card" : "nothing");
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "scorecard.save", supplier != NULL);
    qc_container_clear(self->scores);
    qc_container_clear(self->modules);
    qc_container_clear(self->requests);
    qc_page_retitle();
    if (!supplier)
        return;
    show_scores(self->scores, supplier);
    g_autoptr(GString) caveats = g_string_new(NULL);
    qc_words_append_caveats(caveats, supplier->total->caveats);
    g_autofree char *said =
        caveats->len ? g_strdup_printf(_("Of some of these lots: %s."), caveats->str) : NULL;
    qc_label_show(self->caveats, said);
    for (guint i = 0; i < supplier->modules->len; i++) {
        const QcModuleStanding *now = &g_array_index(supplier->modules, QcModuleStanding, i);
        qc_grid_add_fact(self->modules, now->module,
                         g_strdup_printf("%s: %s · %s: %s", qc_grade_title(QC_DEFECT_MAJOR),
                                         qc_severity_title(now->severities[QC_DEFECT_MAJOR]),
                                         qc_grade_title(QC_DEFECT_MINOR),
                                         qc_severity_title(now->severities[QC_DEFECT_MINOR])));
    }
    for (guint i = 0; i < supplier->requests->len; i++)
        add_request(self, supplier->requests->pdata[i]);
    if (supplier->requests->len == 0)
        gtk_list_box_append(self->requests, GTK_WIDGET(qc_row_new(_("None"), NULL)));
}

static gboolean read_card(QcStation *station, gpointer card, GError **error)
{
    *(QcScorecard **)card = qc_supplier_scorecard(station, NULL, NULL, NULL, error);
    return *(QcScorecard **)card != NULL;
}

static void free_card(gpointer card)
{
    g_clear_pointer((QcScorecard **)card, qc_scorecard_free);
    g_free(card);
}

static void card_read(gpointer owner, gpointer card, const GError *error)
{
    QcSuppliersPage *self = owner;
    if (error) {
        qc_session_notice("%s", error->message);
        return;
    }
    g_autofree char *before = g_strdup(qc_choice_text(self->supplier));
    g_clear_pointer(&self->card, qc_scorecard_free);
    self->card = g_steal_pointer((QcScorecard **)card);
    g_autofree const char **names = g_new0(const char *, self->card->suppliers->len + 1);
    for (guint i = 0; i < self->card->suppliers->len; i++)
        names[i] = qc_supplier_title(self->card->suppliers->pdata[i]);
    qc_choice_fill(self->supplier, names);
    qc_choice_select(self->supplier, before);
    show_supplier(self);
}

static void load(QcSuppliersPage *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        qc_worker_run(qc_session_slow_worker(),
                      (QcJob){ read_card, card_read, self, g_new0(QcScorecard *, 1), free_card });
}

static void act_on_request(GtkWidget *widget, const char *action, GVariant *number)
{
    const QcSupplierScore *supplier = selected(QC_SUPPLIERS_PAGE(widget));
    for (guint i = 0; supplier && i < supplier->requests->len; i++) {
        const QcNcr *ncr = supplier->requests->pdata[i];
        if (!g_str_equal(ncr->number, g_variant_get_string(number, NULL)))
            continue;
        if (g_str_equal(action, "request.report")) {
            qc_form_export(ncr->lot);
            qc_dialog_set(qc_dialog_current(), "format", _("Nonconformance report"));
        } else if (g_str_equal(action, "request.answer")) {
            qc_form_ncr_answer(ncr->lot);
        } else {
            (g_str_equal(action, "request.again") ? qc_form_ncr_request
                                                  : qc_form_ncr_close)(ncr->lot);
        }
    }
}

/* The formats come in pairs: this supplier, and all of them. */
static gboolean submit_save(QcStation *station, QcFields *fields, GError **error)
{
    guint format = qc_field_index(fields, "format");
    const char *supplier = format % 2 ? NULL : qc_field(fields, "supplier");
    g_autofree char *name = qc_export_scorecard_name(supplier, format < 2 ? ".pdf" : ".xlsx");
    char *path = g_build_filename(qc_field(fields, "folder"), name, NULL);
    qc_field_set(fields, "path", path);
    g_autoptr(QcScorecard) card = qc_supplier_scorecard(station, supplier, NULL, NULL, error);
    return card && (format < 2 ? qc_scorecard_write_pdf(card, qc_station_settings(station)->company,
                                                        path, error)
                               : qc_scorecard_write_xlsx(card, path, error));
}

static void saved(QcFields *fields)
{
    qc_session_notice(_("Saved as %s"), qc_field(fields, "path"));
}

static void save(GtkWidget *widget, const char *action, GVariant *unused)
{
    static const QcForm form = { "export",      N_("Supplier scorecard"),
                                 N_("Save"),    .submit = submit_save,
                                 .done = saved, .slow = TRUE };
    const QcSupplierScore *supplier = selected(QC_SUPPLIERS_PAGE(widget));
    g_autofree char *folder = qc_report_folder();
    QcDialog *dialog = qc_dialog_open(&form, qc_supplier_title(supplier));
    qc_choice_fill(qc_dialog_widget(dialog, "format"),
                   (const char *[]){ _("PDF of this supplier"), _("PDF of all suppliers"),
                                     _("Workbook of this supplier"), _("Workbook of all suppliers"),
                                     NULL });
    qc_dialog_set(dialog, "supplier", supplier->name);
    qc_dialog_set(dialog, "folder", folder);
}

static gboolean page_key(QcPage *page, guint keyval)
{
    if (keyval != GDK_KEY_Left && keyval != GDK_KEY_Right)
        return FALSE;
    qc_choice_step(QC_SUPPLIERS_PAGE(page)->supplier, keyval == GDK_KEY_Right ? 1 : -1);
    return TRUE;
}

static char *page_headline(QcPage *page)
{
    const QcSupplierScore *supplier = selected(QC_SUPPLIERS_PAGE(page));
    return g_strjoin(": ", _("Suppliers"), supplier ? qc_supplier_title(supplier) : NULL, NULL);
}

static void page_init(QcPageInterface *page)
{
    page->key = page_key;
    page->headline = page_headline;
}

static void qc_suppliers_page_finalize(GObject *object)
{
    g_clear_pointer(&QC_SUPPLIERS_PAGE(object)->card, qc_scorecard_free);
    G_OBJECT_CLASS(qc_suppliers_page_parent_class)->finalize(object);
}

static void qc_suppliers_page_class_init(QcSuppliersPageClass *class)
{
    const char *const actions[] = { "request.report", "request.answer", "request.again",
                                    "request.close" };
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_suppliers_page_finalize;
    QC_TEMPLATE("office/suppliers_page");
    QC_CHILD(QcSuppliersPage, supplier);
    QC_CHILD(QcSuppliersPage, stack);
    QC_CHILD(QcSuppliersPage, scores);
    QC_CHILD(QcSuppliersPage, modules);
    QC_CHILD(QcSuppliersPage, requests);
    QC_CHILD(QcSuppliersPage, caveats);
    QC_CALLBACK(show_supplier);
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], "s", act_on_request);
    gtk_widget_class_install_action(widget_class, "scorecard.save", NULL, save);
}

static void qc_suppliers_page_init(QcSuppliersPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "scorecard.save", FALSE);
    g_signal_connect_after(self, "map", G_CALLBACK(load), NULL);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(load), self,
                            G_CONNECT_SWAPPED);
}
