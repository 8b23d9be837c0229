#include "ui/widgets/record_list.h"

#include "station/records.h"
#include "ui/model/session.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

#define PAGE_ROWS 30

/* One page of one search, on its way to the worker and back. */
typedef struct {
    QcListing listing;
    QcSearch search;
    gint64 cursor;
    gboolean first;
    GPtrArray *found;
} Query;

struct _QcRecordList {
    AdwBin parent;
    GtkListBox *list;
    GtkLabel *empty;
    Query *query;
    char *picked, *empty_text;
    gboolean loading, stale, has_more, filling;
};

G_DEFINE_FINAL_TYPE(QcRecordList, qc_record_list, ADW_TYPE_BIN)

static Query *query_new(QcListing listing, const QcSearch *search, gint64 cursor)
{
    Query *query = g_new0(Query, 1);
    *query = (Query){ listing, *search, cursor, cursor == 0 };
    query->search.lot = g_strdup(search->lot);
    query->search.lot_id = g_strdup(search->lot_id);
    query->search.supplier = g_strdup(search->supplier);
    query->search.serial = g_strdup(search->serial);
    return query;
}

static void query_free(gpointer data)
{
    Query *query = data;
    g_free((char *)query->search.lot);
    g_free((char *)query->search.lot_id);
    g_free((char *)query->search.supplier);
    g_free((char *)query->search.serial);
    g_clear_pointer(&query->found, g_ptr_array_unref);
    g_free(query);
}

static GtkWidget *new_row(const char *id, const char *title, const char *subtitle, QcBadge badge)
{
    /* Not an AdwActionRow: with a title narrower than an ellipsis, GTK 4.8 mismeasures its label.
     */
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 2, NULL);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", grid, NULL);
    GtkWidget *name = qc_short_label_new(title, "heading");
    gtk_widget_set_hexpand(name, TRUE);
    gtk_grid_attach(grid, qc_mark_new(badge.shape, 20), 0, 0, 1, 2);
    gtk_grid_attach(grid, name, 1, 0, 1, 1);
    gtk_grid_attach(grid, qc_label_new(badge.word, "caption-heading dim-label"), 2, 0, 1, 1);
    gtk_grid_attach(grid, qc_short_label_new(subtitle, "caption dim-label"), 1, 1, 2, 1);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    g_object_set_data_full(G_OBJECT(row), "id", g_strdup(id), g_free);
    return row;
}

static GtkWidget *new_lot_row(const QcLot *lot)
{
    g_autofree char *summary = qc_words_lot_summary(lot);
    return new_row(lot->id, lot->name, summary, qc_badge_of_lot(lot));
}

static GtkWidget *new_result_row(const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    g_autoptr(GString) text = g_string_new(NULL);
    QcWords time = qc_minute(record->time_us, record->utc_offset_s);
    qc_words_append(text, result->kind == QC_KIND_COSMETIC ? _("Cosmetic check") : _("Test"));
    qc_words_append_caveats(text, qc_record_caveats(record));
    qc_words_append(text, time.text);
    qc_words_append(text, result->lot);
    return new_row(record->id, record->serial, text->str, qc_badge_of_result(result));
}

static const char *id_of(GtkListBoxRow *row)
{
    return row ? g_object_get_data(G_OBJECT(row), "id") : NULL;
}

static void highlight(QcRecordList *self)
{
    GtkListBoxRow *row = NULL;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)); i++)
        if (!g_strcmp0(id_of(row), self->picked))
            break;
    self->filling = TRUE;
    gtk_list_box_select_row(self->list, row);
    self->filling = FALSE;
}

void qc_record_list_pick(QcRecordList *self, const char *id)
{
    g_autofree char *old = self->picked;
    self->picked = g_strdup(id);
    highlight(self);
    g_signal_emit_by_name(self, "picked", self->picked);
}

static gboolean find(QcStation *station, gpointer data, GError **error)
{
    Query *query = data;
    query->found = (query->listing == QC_LIST_LOTS ? qc_search_lots : qc_search_results)(
        station, &query->search, &query->cursor, PAGE_ROWS, error);
    return query->found != NULL;
}

static void load(QcRecordList *self, gint64 cursor);

static void found(gpointer owner, gpointer data, const GError *error)
{
    QcRecordList *self = owner;
    Query *page = data;
    self->loading = FALSE;
    if (self->stale) {
        load(self, 0);
        return;
    }
    self->filling = TRUE;
    if (page->first)
        qc_container_clear(self->list);
    for (guint i = 0; !error && i < page->found->len; i++)
        gtk_list_box_append(self->list, page->listing != QC_LIST_LOTS
                                            ? new_result_row(page->found->pdata[i])
                                            : new_lot_row(page->found->pdata[i]));
    self->filling = FALSE;
    self->query->cursor = page->cursor;
    self->has_more = !error && page->found->len == PAGE_ROWS;
    GtkListBoxRow *top = gtk_list_box_get_row_at_index(self->list, 0);
    qc_label_show(self->empty, error ? error->message : top ? NULL : self->empty_text);
    if (page->first)
        qc_record_list_pick(self, self->picked ? self->picked : id_of(top));
    else
        highlight(self);
}

static void load(QcRecordList *self, gint64 cursor)
{
    self->stale = self->loading || !gtk_widget_get_mapped(GTK_WIDGET(self));
    if (self->stale || !self->query)
        return;
    self->loading = TRUE;
    Query *page = query_new(self->query->listing, &self->query->search, cursor);
    qc_worker_run(qc_session_lister(), (QcJob){ find, found, self, page, query_free });
}

static void reload(QcRecordList *self)
{
    load(self, 0);
}

static void load_more(QcRecordList *self, GtkPositionType edge)
{
    if (edge == GTK_POS_BOTTOM && self->has_more && !self->loading)
        load(self, self->query->cursor);
}

void qc_record_list_search(QcRecordList *self, QcListing listing, const QcSearch *search,
                           const char *empty)
{
    g_clear_pointer(&self->query, query_free);
    g_clear_pointer(&self->picked, g_free);
    g_free(self->empty_text);
    self->query = query_new(listing, search, 0);
    self->empty_text = g_strdup(empty);
    self->filling = TRUE;
    qc_container_clear(self->list);
    self->filling = FALSE;
    reload(self);
}

const char *qc_record_list_picked(QcRecordList *self)
{
    return self->picked;
}

gboolean qc_record_list_take_key(QcRecordList *self, guint keyval)
{
    if (keyval != GDK_KEY_Up && keyval != GDK_KEY_Down)
        return FALSE;
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    int index = row ? gtk_list_box_row_get_index(row) + (keyval == GDK_KEY_Up ? -1 : 1) : 0;
    row = index < 0 ? NULL : gtk_list_box_get_row_at_index(self->list, index);
    if (row) {
        gtk_list_box_select_row(self->list, row);
        gtk_widget_grab_focus(GTK_WIDGET(row));
    } else if (index > 0) {
        load_more(self, GTK_POS_BOTTOM);
    }
    return TRUE;
}

static void on_row_selected(QcRecordList *self, GtkListBoxRow *row)
{
    if (row && !self->filling)
        qc_record_list_pick(self, id_of(row));
}

static void qc_record_list_finalize(GObject *object)
{
    QcRecordList *self = QC_RECORD_LIST(object);
    g_clear_pointer(&self->query, query_free);
    g_free(self->picked);
    g_free(self->empty_text);
    G_OBJECT_CLASS(qc_record_list_parent_class)->finalize(object);
}

static void qc_record_list_class_init(QcRecordListClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_record_list_finalize;
    g_signal_new("picked", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
    QC_TEMPLATE("widgets/record_list");
    QC_CHILD(QcRecordList, list);
    QC_CHILD(QcRecordList, empty);
    QC_CALLBACK(on_row_selected);
    QC_CALLBACK(load_more);
}

static void qc_record_list_init(QcRecordList *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(reload), NULL);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(reload), self,
                            G_CONNECT_SWAPPED);
}
