#include "ui/model/lot_run_model.h"
#include "ui/model/session.h"
#include "ui/pages/pages.h"
#include "ui/pages/training_panel.h"
#include "ui/setup/panes.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

struct _QcSetupPage {
    AdwBin parent;
    GtkStack *panes;
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcSetupPage, qc_setup_page, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

static gboolean page_key(QcPage *page, guint keyval)
{
    GtkStack *panes = QC_SETUP_PAGE(page)->panes;
    GtkWidget *shown = gtk_stack_get_visible_child(panes);
    if (keyval == GDK_KEY_F9) {
        qc_training_panel_step();
        return TRUE;
    }
    if (QC_IS_EDITOR_PANE(shown) && qc_editor_pane_key(QC_EDITOR_PANE(shown), keyval))
        return TRUE;
    if (keyval == GDK_KEY_F2)
        return gtk_widget_activate_action(shown, "pane.main", NULL);
    if (keyval == GDK_KEY_F3)
        return gtk_widget_activate_action(shown, "pane.second", NULL);
    if (keyval != GDK_KEY_Page_Down && keyval != GDK_KEY_Page_Up)
        return FALSE;
    GtkWidget *next = keyval == GDK_KEY_Page_Down ? gtk_widget_get_next_sibling(shown)
                                                  : gtk_widget_get_prev_sibling(shown);
    if (next && gtk_widget_get_visible(next))
        gtk_stack_set_visible_child(panes, next);
    return TRUE;
}

static char *page_headline(QcPage *page)
{
    GtkStack *panes = QC_SETUP_PAGE(page)->panes;
    GtkWidget *shown = gtk_stack_get_visible_child(panes);
    GtkStackPage *pane = gtk_stack_get_page(panes, shown);
    const char *state =
        QC_IS_EDITOR_PANE(shown) ? qc_editor_pane_headline(QC_EDITOR_PANE(shown)) : NULL;
    return g_strjoin(": ", _("Set-up"), gtk_stack_page_get_title(pane),
                     qc_lot_run_is_busy(qc_app_run()) ? _("socket in use") : state, NULL);
}

char *qc_setup_page_unsaved(QcSetupPage *self)
{
    return qc_editor_pane_unsaved(
        QC_EDITOR_PANE(gtk_stack_get_child_by_name(self->panes, "editor")));
}

static void page_init(QcPageInterface *page)
{
    page->key = page_key;
    page->headline = page_headline;
}

static void qc_setup_page_class_init(QcSetupPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_BENCH_PANE);
    g_type_ensure(QC_TYPE_TRUST_PANE);
    g_type_ensure(QC_TYPE_CAMERA_PANE);
    g_type_ensure(QC_TYPE_MODULES_PANE);
    g_type_ensure(QC_TYPE_RECIPES_PANE);
    g_type_ensure(QC_TYPE_EDITOR_PANE);
    g_type_ensure(QC_TYPE_ACCOUNTS_PANE);
    g_type_ensure(QC_TYPE_MES_PANE);
    g_type_ensure(QC_TYPE_RECORDS_PANE);
    QC_TEMPLATE("setup/setup_page");
    QC_CHILD(QcSetupPage, panes);
    QC_CALLBACK(qc_page_retitle);
}

static void qc_setup_page_init(QcSetupPage *self)
{
    const char *const of_bench[] = { "bench", "camera", "trust" };
    gtk_widget_init_template(GTK_WIDGET(self));
    for (gsize i = 0; !qc_session_settings()->has_bench && i < G_N_ELEMENTS(of_bench); i++) {
        GtkWidget *pane = gtk_stack_get_child_by_name(self->panes, of_bench[i]);
        gtk_widget_hide(pane);
        gtk_stack_page_set_visible(gtk_stack_get_page(self->panes, pane), FALSE);
    }
}
