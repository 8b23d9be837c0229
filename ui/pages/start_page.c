#include "station/accounts/accounts.h"
#include "station/lots/lot_events.h"
#include "station/receiving/receive.h"
#include "station/records.h"
#include "ui/forms/lot_forms.h"
#include "ui/forms/recipe_forms.h"
#include "ui/model/choices.h"
#include "ui/model/lot_run_model.h"
#include "ui/model/session.h"
#include "ui/pages/lot_card.h"
#include "ui/pages/pages.h"
#include "ui/receiving/receiving_forms.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/record_list.h"

#include <glib/gi18n.h>

#define PRACTICE_SIZE 8

struct _QcStartPage {
    AdwBin parent;
    GtkEditable *entry;
    QcRecordList *lots;
    GtkStack *stack;
    QcLotCard *card;
    GtkLabel *adapter, *begin_label;
    GtkWidget *bus, *supply, *sequence, *practice, *welcome_practice, *begin;
    gboolean filling, begin_when_loaded;
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcStartPage, qc_start_page, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

static QcLotDetails *shown_file(QcStartPage *self)
{
    QcLotDetails *file = qc_lot_card_file(self->card);
    return file && !g_strcmp0(file->lot->id, qc_record_list_picked(self->lots)) ? file : NULL;
}

static void show_recipe(QcStartPage *self, const QcLotDetails *file)
{
    const QcRecipe *recipe = file->recipe;
    const char *buses[QC_BUS_COUNT + 1] = { NULL };
    for (guint bus = 0, count = 0; bus < QC_BUS_COUNT; bus++)
        if (recipe->profile->buses & 1U << bus)
            buses[count++] = qc_bus_names[bus];
    self->filling = TRUE;
    qc_choice_fill(self->bus, buses);
    qc_choice_select(self->bus, qc_bus_names[recipe->bus]);
    qc_choice_fill_words(self->sequence, (const char *const *)file->sequences);
    gtk_widget_set_sensitive(self->bus, !recipe->fixes_bus);
    gtk_widget_set_sensitive(self->supply, !recipe->fixes_supply);
    gtk_widget_set_sensitive(self->sequence, qc_session_allows(QC_MAY_SUPERVISE));
    qc_choice_select(self->sequence, recipe->sequence->name);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->supply), recipe->supply);
    self->filling = FALSE;
    qc_label_show(self->adapter, recipe->profile->modes[recipe->supply].adapter);
}

static void begin(QcStartPage *self, QcLotDetails *file)
{
    g_autoptr(GError) error = NULL;
    if (!qc_settings_check_bench(qc_session_settings(), &error) ||
        !qc_lot_check_access(file->lot, &error)) {
        qc_session_notice("%s", error->message);
        return;
    }
    const QcLotRun *lot_run = qc_app_run();
    const QcRecipe *wanted = file->recipe,
                   *held = lot_run->details ? lot_run->details->recipe : NULL;
    gboolean in_hand = held && g_str_equal(lot_run->lot->id, file->lot->id) &&
                       held->bus == wanted->bus && held->supply == wanted->supply &&
                       g_str_equal(held->sequence->text, wanted->sequence->text);
    if (in_hand || qc_lot_run_take_lot(qc_app_run(), file))
        qc_page_show("test");
}

static void fetched(gpointer owner, QcLotDetails *file, const GError *error)
{
    QcStartPage *self = owner;
    if (error)
        qc_session_notice("%s", error->message);
    if (error || g_strcmp0(file->lot->id, qc_record_list_picked(self->lots)) != 0)
        return;
    qc_lot_card_show(self->card, file, TRUE);
    show_recipe(self, file);
    qc_label_show(self->begin_label, file->lot->started ? _("Go on testing") : _("Begin testing"));
    gtk_widget_set_sensitive(self->begin, file->lot->state == QC_LOT_OPEN);
    gtk_stack_set_visible_child_name(self->stack, "lot");
    qc_page_retitle();
    if (self->begin_when_loaded)
        begin(self, file);
    self->begin_when_loaded = FALSE;
}

static void on_picked(QcStartPage *self, const char *id)
{
    if (id)
        qc_lot_details_fetch(id, fetched, self);
    else
        gtk_stack_set_visible_child_name(self->stack, "welcome");
    qc_page_retitle();
}

void qc_start_page_select(QcStartPage *self, const char *lot_id)
{
    qc_record_list_pick(self->lots, *lot_id ? lot_id : NULL);
}

typedef struct {
    char *text, *lot_id, *note;
    gboolean is_badge;
} Lookup;

static void lookup_free(gpointer data)
{
    Lookup *lookup = data;
    g_free(lookup->text);
    g_free(lookup->lot_id);
    g_free(lookup->note);
    g_free(lookup);
}

/* A further box of a stored lot joins it at once. What is wrong with a label, the form says. */
static gboolean look_up_label(QcStation *station, Lookup *lookup, GError **error)
{
    g_autoptr(QcLabels) labels =
        qc_labels_read(station, (const char *[]){ lookup->text, NULL }, NULL, NULL);
    if (!labels || !labels->stored)
        return TRUE;
    g_autoptr(QcLot) lot = labels->adds_boxes
                               ? qc_lot_receive(station, labels, &(QcLotRequest){ 0 }, error)
                               : g_steal_pointer(&labels->stored);
    if (lot && labels->adds_boxes)
        lookup->note = g_ptr_array_steal_index(labels->notes, labels->notes->len - 1);
    lookup->lot_id = lot ? g_strdup(lot->id) : NULL;
    return lot != NULL;
}

static gboolean look_up(QcStation *station, gpointer data, GError **error)
{
    Lookup *lookup = data;
    g_autoptr(GError) cause = NULL;
    g_autoptr(QcLot) lot = qc_lot_load(station, lookup->text, &cause);
    if (lot) {
        lookup->lot_id = g_strdup(lot->id);
        return TRUE;
    }
    if (!g_error_matches(cause, QC_ERROR, QC_ERROR_NOT_FOUND)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    return qc_account_is_badge(station, lookup->text, &lookup->is_badge, error) &&
           (lookup->is_badge || qc_scan_is_bare(lookup->text) ||
            look_up_label(station, lookup, error));
}

static void looked_up(gpointer owner, gpointer data, const GError *error)
{
    Lookup *lookup = data;
    if (lookup->note) {
        qc_session_records_changed();
        qc_session_notice("%s", lookup->note);
    }
    if (error)
        qc_session_notice("%s", error->message);
    else if (lookup->lot_id)
        qc_start_page_select(owner, lookup->lot_id);
    else if (lookup->is_badge)
        gtk_widget_activate_action(owner, "station.badge", "s", lookup->text);
    else
        qc_form_open_lot(lookup->text);
}

static void page_scan(QcPage *page, const char *text)
{
    Lookup *lookup = g_new0(Lookup, 1);
    lookup->text = g_strdup(text);
    gtk_editable_set_text(QC_START_PAGE(page)->entry, "");
    qc_worker_run(qc_session_db_worker(), (QcJob){ look_up, looked_up, page, lookup, lookup_free });
}

/* Each practice lot has a supplier of its own, so that its faults tighten nobody's inspection. */
static gboolean open_practice_lot(QcStation *station, gpointer data, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *name = g_date_time_format(now, "PRACTICE-%m%d-%H%M%S");
    QcLotRequest request = { name, "UT-0206-P05", .size = PRACTICE_SIZE, .supplier = name };
    g_autoptr(QcLot) lot = qc_lot_open(station, &request, error);
    ((Lookup *)data)->lot_id = lot ? g_strdup(lot->id) : NULL;
    return lot != NULL;
}

static void practice_lot_opened(gpointer owner, gpointer data, const GError *error)
{
    QC_START_PAGE(owner)->begin_when_loaded = !error;
    looked_up(owner, data, error);
    qc_session_records_changed();
}

static void practise(QcStartPage *self)
{
    qc_worker_run(qc_session_db_worker(), (QcJob){ open_practice_lot, practice_lot_opened, self,
                                                   g_new0(Lookup, 1), lookup_free });
}

static void open_lot(QcStartPage *self)
{
    qc_form_open_lot(NULL);
}

static void begin_picked(QcStartPage *self)
{
    QcLotDetails *file = shown_file(self);
    const char *id = qc_record_list_picked(self->lots);
    if (id && (!file || file->lot->state == QC_LOT_OPEN)) {
        /* Read afresh: the lot may have moved on since it was shown. */
        self->begin_when_loaded = TRUE;
        qc_lot_details_fetch(id, fetched, self);
    } else if (!id && qc_session_settings()->simulated) {
        practise(self);
    } else {
        open_lot(self);
    }
}

static gboolean page_press(QcPage *page)
{
    QcStartPage *self = QC_START_PAGE(page);
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(self->entry)));
    if (GTK_IS_BUTTON(qc_page_focus(self)))
        return FALSE;
    if (*typed)
        page_scan(page, typed);
    else
        begin_picked(self);
    return TRUE;
}

static gboolean page_key(QcPage *page, guint keyval)
{
    const QcLotDetails *file = shown_file(QC_START_PAGE(page));
    if (keyval == GDK_KEY_F2)
        qc_form_open_lot(NULL);
    else if (keyval == GDK_KEY_F3)
        qc_form_import();
    else if (keyval == GDK_KEY_F6 && file)
        qc_form_correct_lot(file->lot);
    else if (keyval == GDK_KEY_Delete && file &&
             !*gtk_editable_get_text(QC_START_PAGE(page)->entry))
        qc_form_cancel_lot(file->lot);
    else
        return qc_record_list_take_key(QC_START_PAGE(page)->lots, keyval);
    return TRUE;
}

static GtkEditable *page_field(QcPage *page)
{
    return QC_START_PAGE(page)->entry;
}

static char *page_headline(QcPage *page)
{
    QcLotDetails *file = shown_file(QC_START_PAGE(page));
    return file ? g_strdup_printf(_("Lot %s"), file->lot->name) : g_strdup(_("Scan or open a lot"));
}

static void page_init(QcPageInterface *page)
{
    page->field = page_field;
    page->scan = page_scan;
    page->press = page_press;
    page->key = page_key;
    page->headline = page_headline;
}

static gboolean keep_choice(QcStation *station, gpointer data, GError **error)
{
    GStrv choice = data;
    return qc_choices_keep(choice[0], choice[1], choice[2], error);
}

static void on_choice(QcStartPage *self, GParamSpec *property, GtkWidget *choice)
{
    QcLotDetails *file = shown_file(self);
    if (self->filling || !file)
        return;
    if (choice == self->sequence) {
        qc_form_deviate(file->lot, qc_choice_text(choice));
        self->filling = TRUE;
        qc_choice_select(choice, file->recipe->sequence->name);
        self->filling = FALSE;
        return;
    }
    const char *value = choice == self->supply
                            ? qc_supply_names[gtk_drop_down_get_selected(GTK_DROP_DOWN(choice))]
                            : qc_choice_text(choice);
    const char *words[] = { file->recipe->profile->id,
                            gtk_buildable_get_buildable_id(GTK_BUILDABLE(choice)), value, NULL };
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ keep_choice, qc_session_report, NULL, g_strdupv((GStrv)words),
                           (GDestroyNotify)g_strfreev });
}

static void list_open_lots(QcStartPage *self)
{
    const QcLot *in_hand = qc_app_run()->lot;
    qc_record_list_search(self->lots, QC_LIST_LOTS, &(QcSearch){ .open_only = TRUE },
                          _("No open lots"));
    if (in_hand && in_hand->state == QC_LOT_OPEN)
        qc_record_list_pick(self->lots, in_hand->id);
}

static void qc_start_page_class_init(QcStartPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_RECORD_LIST);
    g_type_ensure(QC_TYPE_LOT_CARD);
    QC_TEMPLATE("pages/start_page");
    QC_CHILD(QcStartPage, entry);
    QC_CHILD(QcStartPage, lots);
    QC_CHILD(QcStartPage, stack);
    QC_CHILD(QcStartPage, card);
    QC_CHILD(QcStartPage, adapter);
    QC_CHILD(QcStartPage, begin);
    QC_CHILD(QcStartPage, begin_label);
    QC_CHILD(QcStartPage, bus);
    QC_CHILD(QcStartPage, supply);
    QC_CHILD(QcStartPage, sequence);
    QC_CHILD(QcStartPage, practice);
    QC_CHILD(QcStartPage, welcome_practice);
    QC_CALLBACK(on_picked);
    QC_CALLBACK(on_choice);
    QC_CALLBACK(open_lot);
    QC_CALLBACK(qc_form_import);
    QC_CALLBACK(practise);
    QC_CALLBACK(begin_picked);
}

static void qc_start_page_init(QcStartPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_widget_set_visible(self->practice, qc_session_settings()->simulated);
    gtk_widget_set_visible(self->welcome_practice, qc_session_settings()->simulated);
    g_signal_connect(self, "map", G_CALLBACK(list_open_lots), NULL);
}
