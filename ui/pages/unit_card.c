#include "ui/pages/unit_card.h"

#include "station/records.h"
#include "ui/forms/unit_forms.h"
#include "ui/model/session.h"
#include "ui/office/labels.h"
#include "ui/page.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/result_view.h"
#include "ui/words.h"

#include <glib/gi18n.h>

struct _QcUnitCard {
    AdwBin parent;
    GtkLabel *serial, *summary, *verdict;
    GtkGrid *facts;
    QcResultView *view;
    QcStoredRecord *result;
};

G_DEFINE_FINAL_TYPE(QcUnitCard, qc_unit_card, ADW_TYPE_BIN)

typedef struct {
    char *id;
    QcStoredRecord *result;
} Fetch;

static void fetch_free(gpointer data)
{
    Fetch *fetch = data;
    g_clear_pointer(&fetch->result, qc_stored_record_free);
    g_free(fetch->id);
    g_free(fetch);
}

static gboolean fetch_result(QcStation *station, gpointer data, GError **error)
{
    Fetch *fetch = data;
    fetch->result = qc_result_load(station, fetch->id, QC_LOAD_ALL, error);
    return fetch->result != NULL;
}

static const char *standing_of(const QcStoredRecord *result)
{
    if (result->void_id || !result->lot)
        return NULL;
    if (result->counted)
        return _("counts for the lot");
    return result->retest ? _("retest") : _("not counted");
}

static void show_facts(QcUnitCard *self, const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    QcWords time = qc_minute(record->time_us, record->utc_offset_s);
    qc_container_clear(self->facts);
    qc_grid_add_fact(self->facts, _("Recorded"),
                     g_strjoin(" · ", time.text, record->operator_name, record->station, NULL));
    if (result->kind == QC_KIND_COSMETIC)
        qc_grid_add_fact(self->facts, _("Findings"),
                         *result->findings ? qc_findings_text(result->findings)
                                           : g_strdup(_("Clean")));
    else
        qc_grid_add_fact(self->facts, _("Test"),
                         g_strdup_printf(_("Socket %u · %s · %s · %s · %.0f ms"), record->socket,
                                         record->bus, qc_word(record->supply),
                                         qc_word(record->sequence), record->bench_ms));
    g_auto(GStrv) not_run = qc_checks_not_made(record, FALSE);
    if (*not_run)
        qc_grid_add_fact(self->facts, _("Not run"), g_strjoinv(" · ", not_run));
    if (record->calibration)
        qc_grid_add_fact(self->facts, _("Calibration"),
                         qc_phrase_show(record->calibration, record->calibration_phrase));
    if (result->void_id)
        qc_grid_add_fact(self->facts, _("Voided"),
                         g_strjoin(" · ", result->voided.who, result->void_reason, NULL));
}

static void refresh_actions(QcUnitCard *self)
{
    const QcStoredRecord *result = self->result;
    gboolean has_verdict = result && (result->record->verdict == QC_VERDICT_PASS ||
                                      result->record->verdict == QC_VERDICT_FAIL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "unit.void",
                                  has_verdict && !result->void_id &&
                                      qc_session_allows(QC_MAY_SUPERVISE));
}

static void fetched(gpointer owner, gpointer data, const GError *error)
{
    QcUnitCard *self = owner;
    if (error) {
        qc_session_notice("%s", error->message);
        return;
    }
    g_clear_pointer(&self->result, qc_stored_record_free);
    const QcStoredRecord *result = self->result = g_steal_pointer(&((Fetch *)data)->result);
    QcBadge badge = qc_badge_of_result(result);
    g_autoptr(GString) summary = g_string_new(result->record->module);
    g_autoptr(GString) verdict = g_string_new(badge.word);
    qc_words_append(summary, result->lot);
    qc_words_append(summary, standing_of(result));
    qc_words_append_remarks(verdict, result->record);
    qc_label_show(self->serial, result->record->serial);
    qc_label_show(self->summary, summary->str);
    qc_label_show(self->verdict, verdict->str);
    qc_shape_apply_style(badge.shape, GTK_WIDGET(self->verdict));
    show_facts(self, result);
    qc_result_view_show(self->view, result->record, NULL, -1);
    gtk_widget_set_visible(GTK_WIDGET(self->view), result->kind == QC_KIND_TEST);
    refresh_actions(self);
    qc_page_retitle();
}

void qc_unit_card_load(QcUnitCard *self, const char *result_id)
{
    Fetch *fetch = g_new0(Fetch, 1);
    fetch->id = g_strdup(result_id);
    /* Until it is here, the card shows another result, which is not the one to void. */
    if (self->result && !g_str_equal(self->result->record->id, result_id))
        gtk_widget_action_set_enabled(GTK_WIDGET(self), "unit.void", FALSE);
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ fetch_result, fetched, self, fetch, fetch_free });
}

const char *qc_unit_card_serial(QcUnitCard *self)
{
    return self->result ? self->result->record->serial : NULL;
}

void qc_unit_card_next_defect(QcUnitCard *self)
{
    qc_result_view_next_defect(self->view);
}

static void void_result(GtkWidget *widget, const char *action, GVariant *unused)
{
    qc_form_void(QC_UNIT_CARD(widget)->result);
}

static void print_tag(GtkWidget *widget, const char *action, GVariant *unused)
{
    const QcStoredRecord *result = QC_UNIT_CARD(widget)->result;
    if (result)
        qc_labels_print_result(result->record->id);
}

static void qc_unit_card_finalize(GObject *object)
{
    g_clear_pointer(&QC_UNIT_CARD(object)->result, qc_stored_record_free);
    G_OBJECT_CLASS(qc_unit_card_parent_class)->finalize(object);
}

static void qc_unit_card_class_init(QcUnitCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_unit_card_finalize;
    g_type_ensure(QC_TYPE_RESULT_VIEW);
    QC_TEMPLATE("pages/unit_card");
    QC_CHILD(QcUnitCard, serial);
    QC_CHILD(QcUnitCard, summary);
    QC_CHILD(QcUnitCard, verdict);
    QC_CHILD(QcUnitCard, facts);
    QC_CHILD(QcUnitCard, view);
    gtk_widget_class_install_action(widget_class, "unit.void", NULL, void_result);
    gtk_widget_class_install_action(widget_class, "unit.print", NULL, print_tag);
}

static void qc_unit_card_init(QcUnitCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    refresh_actions(self);
    g_signal_connect_object(qc_session_get(), "changed", G_CALLBACK(refresh_actions), self,
                            G_CONNECT_SWAPPED);
}
