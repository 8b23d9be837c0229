#include "common/date.h"
#include "station/records.h"
#include "ui/model/choices.h"
#include "ui/model/session.h"
#include "ui/pages/lot_card.h"
#include "ui/pages/pages.h"
#include "ui/pages/unit_card.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/record_list.h"

#include <glib/gi18n.h>

struct _QcLotsPage {
    AdwBin parent;
    GtkEditable *lot, *serial, *supplier, *from, *until;
    GtkToggleButton *show_lots, *show_units, *rejects_only;
    GtkWidget *scope;
    GtkLabel *scope_name;
    QcRecordList *list;
    GtkStack *stack;
    QcLotCard *lot_card;
    QcUnitCard *unit_card;
    char *scope_id; /* the one lot whose units are listed, or NULL */
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcLotsPage, qc_lots_page, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

static gboolean lists_units(QcLotsPage *self)
{
    return gtk_toggle_button_get_active(self->show_units);
}

/* Local midnight, @days after the entry's date; 0, and a red entry, if that is no date. */
static gint64 read_day(GtkEditable *entry, int days)
{
    const char *text = gtk_editable_get_text(entry);
    g_autofree char *date = *text ? qc_date_parse(text, QC_DATE_ORDER_UNKNOWN, NULL, NULL) : NULL;
    qc_widget_set_style(entry, "error", *text && !date);
    if (!date)
        return 0;
    g_autofree char *midnight = g_strconcat(date, "T00:00:00", NULL);
    g_autoptr(GTimeZone) here = g_time_zone_new_local();
    g_autoptr(GDateTime) day = g_date_time_new_from_iso8601(midnight, here);
    g_autoptr(GDateTime) moment = day ? g_date_time_add_days(day, days) : NULL;
    return moment ? g_date_time_to_unix(moment) * G_USEC_PER_SEC : 0;
}

static void search(QcLotsPage *self)
{
    if (!lists_units(self))
        g_clear_pointer(&self->scope_id, g_free);
    QcSearch wanted = { self->scope_id ? NULL : gtk_editable_get_text(self->lot),
                        self->scope_id,
                        gtk_editable_get_text(self->supplier),
                        gtk_editable_get_text(self->serial),
                        read_day(self->from, 0),
                        read_day(self->until, 1) };
    gtk_widget_set_visible(self->scope, self->scope_id != NULL);
    QcListing listing = lists_units(self) ? QC_LIST_RESULTS : QC_LIST_LOTS;
    wanted.failed_only = self->scope_id && gtk_toggle_button_get_active(self->rejects_only);
    qc_record_list_search(self->list, listing, &wanted, _("Nothing matches"));
}

static void on_serial_changed(QcLotsPage *self)
{
    if (*gtk_editable_get_text(self->serial))
        gtk_toggle_button_set_active(self->show_units, TRUE);
    search(self);
}

static void widen(QcLotsPage *self)
{
    gtk_toggle_button_set_active(self->show_lots, TRUE);
}

static void list_units_of_lot(GtkWidget *widget, const char *action, GVariant *unused)
{
    QcLotsPage *self = QC_LOTS_PAGE(widget);
    const QcLot *lot = qc_lot_card_file(self->lot_card)->lot;
    g_free(self->scope_id);
    self->scope_id = g_strdup(lot->id);
    qc_label_printf(self->scope_name, _("Lot %s"), lot->name);
    gtk_toggle_button_set_active(self->show_units, TRUE);
}

static void lot_fetched(gpointer owner, QcLotDetails *file, const GError *error)
{
    QcLotsPage *self = owner;
    if (error)
        qc_session_notice("%s", error->message);
    if (error || g_strcmp0(file->lot->id, qc_record_list_picked(self->list)) != 0)
        return;
    qc_lot_card_show(self->lot_card, file, FALSE);
    gtk_stack_set_visible_child_name(self->stack, "lot");
    qc_page_retitle();
}

static void on_picked(QcLotsPage *self, const char *id)
{
    if (id && !lists_units(self)) {
        qc_lot_details_fetch(id, lot_fetched, self);
        return;
    }
    if (id)
        qc_unit_card_load(self->unit_card, id);
    gtk_stack_set_visible_child_name(self->stack, id ? "unit" : "nothing");
    qc_page_retitle();
}

static gboolean find_lot(QcStation *station, gpointer name, GError **error)
{
    g_autoptr(QcLot) lot = qc_lot_load(station, name, error);
    return lot != NULL;
}

/* What is not a lot's label is taken for a serial. */
static void search_for_scan(gpointer owner, gpointer text, const GError *not_a_lot)
{
    QcLotsPage *self = owner;
    GtkEditable *others[] = { self->lot, self->serial, self->supplier, self->from, self->until };
    for (guint i = 0; i < G_N_ELEMENTS(others); i++)
        gtk_editable_set_text(others[i], "");
    widen(self);
    gtk_editable_set_text(not_a_lot ? self->serial : self->lot, text);
}

static void page_scan(QcPage *page, const char *text)
{
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ find_lot, search_for_scan, page, g_strdup(text), g_free });
}

static GtkEditable *page_field(QcPage *page)
{
    QcLotsPage *self = QC_LOTS_PAGE(page);
    return lists_units(self) ? self->serial : self->lot;
}

static gboolean shows(QcLotsPage *self, const char *name)
{
    return g_str_equal(gtk_stack_get_visible_child_name(self->stack), name);
}

static gboolean page_key(QcPage *page, guint keyval)
{
    QcLotsPage *self = QC_LOTS_PAGE(page);
    if (keyval == GDK_KEY_F3 && shows(self, "unit"))
        qc_unit_card_next_defect(self->unit_card);
    else if (keyval == GDK_KEY_F3 && shows(self, "lot"))
        list_units_of_lot(GTK_WIDGET(self), NULL, NULL);
    else if (keyval == GDK_KEY_F2 && shows(self, "unit"))
        gtk_widget_activate_action(GTK_WIDGET(self->unit_card), "unit.void", NULL);
    else if (keyval == GDK_KEY_F2 && shows(self, "lot"))
        gtk_widget_activate_action(GTK_WIDGET(self->lot_card), "lot.export", NULL);
    else if (keyval == GDK_KEY_F4 && self->scope_id)
        gtk_toggle_button_set_active(self->rejects_only,
                                     !gtk_toggle_button_get_active(self->rejects_only));
    else if (keyval == GDK_KEY_F4 && shows(self, "lot"))
        gtk_widget_activate_action(GTK_WIDGET(self->lot_card), "lot.decide", NULL);
    else
        return qc_record_list_take_key(self->list, keyval);
    return TRUE;
}

static char *page_headline(QcPage *page)
{
    QcLotsPage *self = QC_LOTS_PAGE(page);
    const char *name = shows(self, "lot")    ? qc_lot_card_file(self->lot_card)->lot->name
                       : shows(self, "unit") ? qc_unit_card_serial(self->unit_card)
                                             : NULL;
    return g_strjoin(": ", lists_units(self) ? _("Units") : _("Lots"), name, NULL);
}

static void page_init(QcPageInterface *page)
{
    page->field = page_field;
    page->scan = page_scan;
    page->key = page_key;
    page->headline = page_headline;
}

static void qc_lots_page_finalize(GObject *object)
{
    g_free(QC_LOTS_PAGE(object)->scope_id);
    G_OBJECT_CLASS(qc_lots_page_parent_class)->finalize(object);
}

static void qc_lots_page_class_init(QcLotsPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_lots_page_finalize;
    g_type_ensure(QC_TYPE_RECORD_LIST);
    g_type_ensure(QC_TYPE_LOT_CARD);
    g_type_ensure(QC_TYPE_UNIT_CARD);
    QC_TEMPLATE("pages/lots_page");
    QC_CHILD(QcLotsPage, lot);
    QC_CHILD(QcLotsPage, serial);
    QC_CHILD(QcLotsPage, supplier);
    QC_CHILD(QcLotsPage, from);
    QC_CHILD(QcLotsPage, until);
    QC_CHILD(QcLotsPage, show_lots);
    QC_CHILD(QcLotsPage, show_units);
    QC_CHILD(QcLotsPage, scope);
    QC_CHILD(QcLotsPage, rejects_only);
    QC_CHILD(QcLotsPage, scope_name);
    QC_CHILD(QcLotsPage, list);
    QC_CHILD(QcLotsPage, stack);
    QC_CHILD(QcLotsPage, lot_card);
    QC_CHILD(QcLotsPage, unit_card);
    QC_CALLBACK(search);
    QC_CALLBACK(widen);
    QC_CALLBACK(on_serial_changed);
    QC_CALLBACK(on_picked);
    gtk_widget_class_install_action(widget_class, "lots.units", NULL, list_units_of_lot);
}

static void qc_lots_page_init(QcLotsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    search(self);
}
