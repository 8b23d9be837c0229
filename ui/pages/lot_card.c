#include "ui/pages/lot_card.h"

#include "reports/text/wording.h"
#include "station/lots/serials.h"
#include "ui/forms/lot_forms.h"
#include "ui/forms/recipe_forms.h"
#include "ui/model/session.h"
#include "ui/office/labels.h"
#include "ui/office/ncr_forms.h"
#include "ui/receiving/receiving_forms.h"
#include "ui/widgets/class_meter.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>
#include <math.h>

struct _QcLotCard {
    AdwBin parent;
    GtkLabel *name, *summary, *state, *plan, *offer_text;
    GtkLabel *major_severity, *major_reason, *minor_severity, *minor_reason;
    QcClassMeter *major, *minor;
    GtkWidget *offer, *buttons;
    GtkButton *offer_button;
    GtkMenuButton *menu;
    GtkGrid *facts;
    QcLotDetails *file;
};

G_DEFINE_FINAL_TYPE(QcLotCard, qc_lot_card, ADW_TYPE_BIN)

static gboolean any_class_is(const QcLotDetails *file, QcInspectionSeverity severity)
{
    return file->switching && (file->switching->classes[QC_DEFECT_MAJOR].severity == severity ||
                               file->switching->classes[QC_DEFECT_MINOR].severity == severity);
}

static gboolean reduced_is_earned(const QcLotDetails *file)
{
    return file->switching && (file->switching->classes[QC_DEFECT_MAJOR].reduced_earned ||
                               file->switching->classes[QC_DEFECT_MINOR].reduced_earned);
}

static void refresh_actions(QcLotCard *self)
{
    if (!self->file)
        return;
    const QcLot *lot = self->file->lot;
    gboolean open = lot->state == QC_LOT_OPEN, rejected = lot->state == QC_LOT_REJECTED;
    gboolean produced = lot->mode == QC_MODE_PRODUCTION;
    gboolean supervisor = qc_session_allows(QC_MAY_SUPERVISE);
    const struct {
        const char *name;
        gboolean enabled;
    } actions[] = {
        { "lot.picks", self->file->picks->len > 0 },
        { "lot.correct", open && !lot->started },
        { "lot.cancel", open && !lot->started },
        { "lot.room", open },
        { "lot.pause", open && !lot->paused },
        { "lot.resume", open && (lot->stopped ? supervisor : lot->paused) },
        { "lot.close", open && (qc_lot_outcome(lot) != QC_LOT_OPEN || (produced && supervisor)) },
        { "lot.set-aside", open && supervisor && lot->unresolved->len > 0 },
        { "lot.decide", rejected && supervisor },
        { "lot.request", rejected && supervisor },
        { "lot.answer", rejected && supervisor },
        { "lot.resubmit", rejected && supervisor },
        { "lot.sample", produced && !open },
        { "lot.reduce", supervisor && reduced_is_earned(self->file) },
        { "lot.normal", supervisor && any_class_is(self->file, QC_SEVERITY_REDUCED) },
        { "lot.restart", supervisor && any_class_is(self->file, QC_SEVERITY_DISCONTINUED) },
    };
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), actions[i].name, actions[i].enabled);
}

static void show_class(const QcLot *lot, QcDefectGrade which, GtkLabel *severity, GtkLabel *reason)
{
    const QcLotClass *class = &lot->classes[which];
    gboolean sampled = lot->mode != QC_MODE_PRODUCTION;
    qc_label_printf(severity, "%s · AQL %s", qc_severity_title(class->plan.severity),
                    class->plan.aql);
    qc_widget_set_style(severity, "warning", class->plan.severity != QC_SEVERITY_NORMAL);
    gtk_widget_set_visible(GTK_WIDGET(severity), sampled);
    g_autofree char *why = sampled && class->reason ? qc_reason_text(class->reason) : NULL;
    qc_label_show(reason, why);
}

static void show_offer(QcLotCard *self)
{
    gboolean halted = any_class_is(self->file, QC_SEVERITY_DISCONTINUED);
    gtk_widget_set_visible(self->offer, halted || reduced_is_earned(self->file));
    qc_label_show(
        self->offer_text,
        halted ? _("Inspection is discontinued until the supplier takes corrective action.")
               : _("This supplier has earned reduced inspection. A supervisor may consent."));
    gtk_button_set_label(self->offer_button, halted ? _("Resume…") : _("Consent…"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->offer_button),
                                   halted ? "lot.restart" : "lot.reduce");
}

static char *stamp_text(const QcStamp *stamp, const char *remark)
{
    GString *text = g_string_new(NULL);
    QcWords time = qc_minute(stamp->time_us, stamp->utc_offset_s);
    qc_words_append(text, time.text);
    qc_words_append(text, stamp->who);
    qc_words_append(text, remark);
    return g_string_free(text, FALSE);
}

static char *range_text(QcLimit range, const char *unit)
{
    QcWords low = qc_fixed(range.min, 1), high = qc_fixed(range.max, 1);
    if (isnan(range.min))
        return NULL;
    return g_str_equal(low.text, high.text)
               ? g_strdup_printf("%s %s", low.text, unit)
               : g_strdup_printf("%s – %s %s", low.text, high.text, unit);
}

static char *room_text(const QcLot *lot)
{
    GString *text = g_string_new(NULL);
    g_autofree char *celsius = range_text(lot->room_celsius, "°C");
    g_autofree char *humidity = range_text(lot->room_humidity_percent, "%RH");
    qc_words_append(text, celsius);
    qc_words_append(text, humidity);
    qc_words_append(text,
                    lot->room_out_of_range ? _("The room is outside the datasheet’s range") : NULL);
    qc_words_append(text, text->len ? NULL : _("Not recorded"));
    return g_string_free(text, FALSE);
}

static char *closing_reason(const QcLot *lot)
{
    for (guint i = 0; i < lot->events->len; i++) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind == QC_LOT_EVENT_CLOSED && event->reason)
            return qc_reason_text(event->reason);
    }
    return NULL;
}

static void show_history(QcLotCard *self, const QcLot *lot)
{
    qc_grid_add_fact(self->facts, _("Opened"), stamp_text(&lot->opened, qc_words_mode(lot->mode)));
    g_autofree char *why = closing_reason(lot);
    if (lot->closed.who)
        qc_grid_add_fact(self->facts, _("Closed"), stamp_text(&lot->closed, why));
    if (lot->state == QC_LOT_REJECTED) {
        g_autofree char *stamp =
            lot->decided.who ? stamp_text(&lot->decided, lot->decision_reason) : NULL;
        qc_grid_add_fact(self->facts, _("Decision"),
                         g_strjoin(" · ", qc_decision_title(lot->decision), stamp, NULL));
    }
    qc_grid_add_fact(
        self->facts, _("Units"),
        g_strdup_printf(_("tested: %u · passed first time: %u · errors and stops: %u · voided: %u"),
                        lot->units, lot->first_passes, lot->errors, lot->voids));
    qc_grid_add_fact(self->facts, _("Room"), room_text(lot));
    if (lot->delivered)
        qc_grid_add_fact(self->facts, _("Delivered"), g_strdup(lot->delivered));
}

static void show_recipe_and_units(QcLotCard *self, const QcLot *lot)
{
    if (lot->unresolved->len > 0)
        qc_grid_add_fact(self->facts, _("Unresolved"), qc_serials_name(lot->unresolved));
    if (lot->set_aside->len > 0)
        qc_grid_add_fact(self->facts, _("Set aside"), qc_serials_name(lot->set_aside));
    if (lot->failed_elsewhere->len > 0)
        qc_grid_add_fact(self->facts, _("Failed elsewhere"),
                         qc_serials_name(lot->failed_elsewhere));
    if (lot->also_opened_at)
        qc_grid_add_fact(self->facts, _("Also opened at"), g_strdup(lot->also_opened_at));
    if (lot->state != QC_LOT_OPEN)
        qc_grid_add_fact(self->facts, _("Units released"),
                         g_strdup_printf("%u / %u", lot->released, lot->size));
    if (lot->recipe_revision >= 0)
        qc_grid_add_fact(self->facts, _("Recipe"),
                         g_strdup_printf(_("Revision %u"), (guint)lot->recipe_revision));
    for (guint i = 0; i < lot->events->len; i++) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind != QC_LOT_EVENT_DEVIATED)
            continue;
        g_autofree char *what = qc_lot_departure_text(event->detail);
        g_autofree char *stamp = stamp_text(&event->stamp, event->reason);
        qc_grid_add_fact(self->facts, _("Deviation"), g_strjoin(" · ", what, stamp, NULL));
    }
}

static void show_facts(QcLotCard *self, const QcLot *lot)
{
    qc_container_clear(self->facts);
    for (guint i = lot->events->len; lot->paused && i-- > 0;) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind == QC_LOT_EVENT_PAUSED) {
            qc_grid_add_fact(self->facts, _("Paused"), stamp_text(&event->stamp, event->reason));
            break;
        }
    }
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        if (lot->references[which] && !g_str_equal(lot->references[which], lot->name))
            qc_grid_add_fact(self->facts, _(qc_reference_titles[which]),
                             g_strdup(lot->references[which]));
    if (lot->resubmits)
        qc_grid_add_fact(self->facts, _("Resubmits"), g_strdup(lot->resubmits));
    if (lot->source)
        qc_grid_add_fact(self->facts, _("Drawn from"), g_strdup(lot->source));
    if (lot->note && *lot->note)
        qc_grid_add_fact(self->facts, _("Note"), g_strdup(lot->note));
    show_recipe_and_units(self, lot);
    show_history(self, lot);
    for (guint i = 0; self->file->switching && i < QC_GRADE_COUNT; i++) {
        const char *outlook = self->file->switching->classes[i].outlook;
        gboolean normal = self->file->switching->classes[i].severity == QC_SEVERITY_NORMAL;
        if (outlook && !normal)
            qc_grid_add_fact(self->facts, qc_grade_title(i), g_strdup(outlook));
    }
}

void qc_lot_card_show(QcLotCard *self, QcLotDetails *file, gboolean brief)
{
    g_autoptr(QcLotDetails) old = self->file;
    const QcLot *lot = file->lot;
    QcBadge badge = qc_badge_of_lot(lot);
    g_autofree char *summary = qc_words_lot_summary(lot);
    g_autofree char *plan = qc_lot_describe_plan(lot);
    g_autoptr(GString) state = g_string_new(badge.word);
    self->file = qc_lot_details_ref(file);
    qc_words_append_caveats(state, qc_lot_caveats(lot));
    qc_label_show(self->name, lot->name);
    qc_label_show(self->summary, summary);
    qc_label_show(self->state, state->str);
    qc_shape_apply_style(badge.shape, GTK_WIDGET(self->state));
    qc_label_show(self->plan, plan);
    show_class(lot, QC_DEFECT_MAJOR, self->major_severity, self->major_reason);
    show_class(lot, QC_DEFECT_MINOR, self->minor_severity, self->minor_reason);
    qc_class_meter_show(self->major, lot, QC_DEFECT_MAJOR);
    qc_class_meter_show(self->minor, lot, QC_DEFECT_MINOR);
    show_offer(self);
    show_facts(self, lot);
    gtk_widget_set_visible(self->buttons, !brief);
    refresh_actions(self);
}

QcLotDetails *qc_lot_card_file(QcLotCard *self)
{
    return self->file;
}

static const struct {
    const char *name;
    void (*open)(const QcLot *lot);
    QcInspectionSeverity to; /* where there is no open() */
} lot_actions[] = {
    { "lot.export", qc_form_export },
    { "lot.print", qc_labels_print_lot },
    { "lot.request", qc_form_ncr_request },
    { "lot.answer", qc_form_ncr_answer },
    { "lot.correct", qc_form_correct_lot },
    { "lot.cancel", qc_form_cancel_lot },
    { "lot.room", qc_form_room },
    { "lot.pause", qc_form_pause },
    { "lot.resume", qc_form_resume },
    { "lot.close", qc_form_close },
    { "lot.set-aside", qc_form_set_aside },
    { "lot.decide", qc_form_decide },
    { "lot.resubmit", qc_form_resubmit },
    { "lot.sample", qc_form_outgoing_sample },
    { "lot.reduce", NULL, QC_SEVERITY_REDUCED },
    { "lot.normal", NULL, QC_SEVERITY_NORMAL },
    { "lot.restart", NULL, QC_SEVERITY_TIGHTENED },
};

static void act(GtkWidget *widget, const char *action, GVariant *unused)
{
    const QcLot *lot = QC_LOT_CARD(widget)->file->lot;
    for (guint i = 0; i < G_N_ELEMENTS(lot_actions); i++) {
        if (!g_str_equal(action, lot_actions[i].name))
            continue;
        if (lot_actions[i].open)
            lot_actions[i].open(lot);
        else
            qc_form_switch(lot, lot_actions[i].to);
    }
}

static void show_picks(GtkWidget *widget, const char *action, GVariant *unused)
{
    qc_form_pick_list(QC_LOT_CARD(widget)->file);
}

static void qc_lot_card_finalize(GObject *object)
{
    g_clear_pointer(&QC_LOT_CARD(object)->file, qc_lot_details_unref);
    G_OBJECT_CLASS(qc_lot_card_parent_class)->finalize(object);
}

static void qc_lot_card_class_init(QcLotCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_lot_card_finalize;
    g_type_ensure(QC_TYPE_CLASS_METER);
    QC_TEMPLATE("pages/lot_card");
    QC_CHILD(QcLotCard, name);
    QC_CHILD(QcLotCard, summary);
    QC_CHILD(QcLotCard, state);
    QC_CHILD(QcLotCard, plan);
    QC_CHILD(QcLotCard, offer);
    QC_CHILD(QcLotCard, offer_text);
    QC_CHILD(QcLotCard, offer_button);
    QC_CHILD(QcLotCard, major_severity);
    QC_CHILD(QcLotCard, major_reason);
    QC_CHILD(QcLotCard, minor_severity);
    QC_CHILD(QcLotCard, minor_reason);
    QC_CHILD(QcLotCard, major);
    QC_CHILD(QcLotCard, minor);
    QC_CHILD(QcLotCard, buttons);
    QC_CHILD(QcLotCard, menu);
    QC_CHILD(QcLotCard, facts);
    for (guint i = 0; i < G_N_ELEMENTS(lot_actions); i++)
        gtk_widget_class_install_action(widget_class, lot_actions[i].name, NULL, act);
    gtk_widget_class_install_action(widget_class, "lot.picks", NULL, show_picks);
}

static void qc_lot_card_init(QcLotCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    qc_menu_hide_arrow(self->menu);
    g_signal_connect_object(qc_session_get(), "changed", G_CALLBACK(refresh_actions), self,
                            G_CONNECT_SWAPPED);
}
