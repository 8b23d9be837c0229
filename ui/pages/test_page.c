#include "ui/forms/lot_forms.h"
#include "ui/forms/offline_forms.h"
#include "ui/forms/recipe_forms.h"
#include "ui/forms/unit_forms.h"
#include "ui/model/session.h"
#include "ui/pages/pages.h"
#include "ui/pages/prompt.h"
#include "ui/pages/socket_tile.h"
#include "ui/pages/training_panel.h"
#include "ui/widgets/class_meter.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/picture.h"
#include "ui/widgets/result_view.h"

#include <glib/gi18n.h>
#include <math.h>

struct _QcTestPage {
    AdwBin parent;
    GtkStack *stack, *lower;
    GtkLabel *lot_name, *lot_summary, *pick, *warning, *action, *detail, *question, *next_serial;
    GtkLabel *first_label, *second_label, *second_key;
    GtkWidget *pick_box, *banner, *tiles, *first, *second, *stop, *amend;
    QcClassMeter *major, *minor;
    QcResultView *result;
    QcPicture *pattern, *glass;
    GtkWidget *glass_box;
    GtkEditable *serial;
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcTestPage, qc_test_page, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

static void show_pick(QcTestPage *self, const QcPick *pick)
{
    gtk_widget_set_opacity(self->pick_box, pick != NULL);
    g_autofree char *place = pick ? qc_words_pick(pick) : NULL;
    gtk_label_set_text(self->pick, place ? place : "");
}

static void show_warnings(QcTestPage *self, const QcLotRun *lot_run)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (lot_run->lot->state == QC_LOT_OPEN && qc_lot_outcome(lot_run->lot) == QC_LOT_REJECTED)
        qc_words_append(text, _("Rejection is certain: the lot may be closed now"));
    gint64 until_us = qc_socket_run_state(lot_run->active)->offline_until_us;
    g_autofree char *offline =
        g_strdup_printf(_("Working offline is allowed until %s"), qc_local_moment(until_us).text);
    qc_words_append(text, until_us > g_get_real_time() ? offline : NULL);
    g_autofree char *serials = qc_serials_name(lot_run->lot->unresolved);
    g_autofree char *unresolved = g_strdup_printf(_("Unresolved: %s"), serials);
    qc_words_append(text, *serials ? unresolved : NULL);
    if (lot_run->lot->room_out_of_range)
        qc_words_append(text, _("The room is outside the datasheet’s range"));
    if (lot_run->lot->state == QC_LOT_OPEN && lot_run->lot->units > 0 &&
        isnan(lot_run->lot->room_celsius.min))
        qc_words_append(text, _("Enter the room’s temperature and humidity (F4)"));
    for (guint i = 0; i < lot_run->socket_count; i++) {
        g_autofree char *due = g_strdup_printf(_("Socket %u is due for service"), i + 1);
        qc_words_append(text, qc_socket_run_state(lot_run->sockets[i])->service_due ? due : NULL);
    }
    qc_label_show(self->warning, text->str);
}

static void show_lot(QcTestPage *self, const QcLotRun *lot_run)
{
    g_autofree char *summary = qc_words_lot_summary(lot_run->lot);
    qc_label_show(self->lot_name, lot_run->lot->name);
    qc_label_show(self->lot_summary, summary);
    qc_class_meter_show(self->major, lot_run->lot, QC_DEFECT_MAJOR);
    qc_class_meter_show(self->minor, lot_run->lot, QC_DEFECT_MINOR);
    show_pick(self, lot_run->lot->state == QC_LOT_OPEN ? qc_lot_run_need(qc_app_run()).pick : NULL);
    show_warnings(self, lot_run);
}

static void show_choice(GtkWidget *button, GtkLabel *label, QcChoice choice)
{
    gtk_widget_set_sensitive(button, choice.intent != QC_INTENT_NONE);
    gtk_widget_set_opacity(button, choice.intent != QC_INTENT_NONE);
    gtk_label_set_text(label, choice.label ? choice.label : "");
}

static void show_prompt(QcTestPage *self, const QcLotRun *lot_run, const QcSocketState *socket)
{
    g_auto(QcPrompt) prompt = qc_prompt_now();
    if (lot_run->socket_count > 1 && lot_run->lot->state == QC_LOT_OPEN) {
        qc_label_printf(self->action, "%u ▸ %s", socket->number, prompt.action);
    } else {
        qc_label_show(self->action, prompt.action);
    }
    if (lot_run->socket_count == 1)
        qc_shape_apply_style(qc_badge_of_socket(socket).shape, self->banner);
    qc_label_show(self->detail, prompt.detail);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->detail), socket->refusal ? prompt.detail : NULL);
    gtk_widget_show(GTK_WIDGET(self->detail)); /* so that the action does not jump */
    show_choice(self->first, self->first_label, prompt.first);
    show_choice(self->second, self->second_label, prompt.second);
    gtk_label_set_text(self->second_key, gdk_keyval_name(qc_intent_key(prompt.second.intent)));
    qc_widget_set_style(self->second, "destructive-action",
                        prompt.second.intent == QC_INTENT_PUT_ASIDE);
    gtk_widget_set_visible(self->amend, qc_intent_is_possible(QC_INTENT_AMEND));
    gtk_widget_set_sensitive(self->stop, qc_lot_run_is_busy(qc_app_run()));
    qc_label_show(self->next_serial, lot_run->serial);
    g_object_set(self->serial, "placeholder-text", lot_run->serial ? "" : _("Scan a serial"), NULL);
    for (GtkWidget *tile = gtk_widget_get_first_child(self->tiles); tile;
         tile = gtk_widget_get_next_sibling(tile))
        qc_socket_tile_update(QC_SOCKET_TILE(tile));
}

static void show_unit(QcTestPage *self, const QcLotRun *lot_run, const QcSocketState *socket)
{
    gboolean testing = socket->phase == QC_PHASE_TESTING || socket->phase == QC_PHASE_ASKING;
    gboolean by_eye = testing && socket->pattern;
    gtk_stack_set_visible_child_name(self->lower, by_eye ? "question" : "result");
    if (by_eye) {
        g_autoptr(QcImage) glass = qc_training_glass(qc_socket_run_virtual_bench(lot_run->active));
        qc_picture_set_image(self->pattern, socket->pattern);
        qc_picture_set_image(self->glass, glass);
        gtk_widget_set_visible(self->glass_box, glass != NULL);
        qc_label_show(self->question, socket->question);
    } else {
        const QcRecord *record = socket->record ? socket->record : socket->minor;
        qc_result_view_show(self->result, qc_prompt_has_moved_on(socket) ? NULL : record,
                            lot_run->details->recipe->sequence,
                            testing && !socket->asking_mes ? (int)socket->step : -1);
    }
}

static void update(QcTestPage *self)
{
    const QcLotRun *lot_run = qc_app_run();
    gtk_stack_set_visible_child_name(self->stack, lot_run->lot ? "lot" : "empty");
    if (lot_run->lot) {
        const QcSocketState *socket = qc_socket_run_state(lot_run->active);
        show_lot(self, lot_run);
        show_prompt(self, lot_run, socket);
        show_unit(self, lot_run, socket);
    }
    qc_page_retitle();
}

static gboolean carry_out_on_unit(QcIntent intent, QcSocketRun *socket)
{
    switch (intent) {
    case QC_INTENT_BEGIN:
        qc_lot_run_begin(qc_app_run());
        return TRUE;
    case QC_INTENT_CONFIRM_SEATED:
    case QC_INTENT_REPEAT:
        qc_lot_run_try_again(qc_app_run(), intent == QC_INTENT_CONFIRM_SEATED);
        return TRUE;
    case QC_INTENT_DECLINE_REPEAT:
        qc_socket_run_decline_repeat(socket);
        return TRUE;
    case QC_INTENT_SKIP_UNIT:
        qc_socket_run_reset(socket, qc_app_run()->details->recipe->profile->id);
        return TRUE;
    case QC_INTENT_SAME_UNIT:
    case QC_INTENT_NEW_UNIT:
        qc_lot_run_settle_doubt(qc_app_run(), intent == QC_INTENT_NEW_UNIT);
        return TRUE;
    case QC_INTENT_CLEAN:
        qc_lot_run_pass_glass(qc_app_run());
        return TRUE;
    case QC_INTENT_PUT_ASIDE:
        qc_lot_run_put_aside(qc_app_run());
        return TRUE;
    case QC_INTENT_AMEND:
        qc_form_amend_check(qc_app_run());
        return TRUE;
    case QC_INTENT_FINDING:
        qc_form_finding(socket);
        return TRUE;
    case QC_INTENT_LOOKS_RIGHT:
    case QC_INTENT_NO_READING:
        qc_socket_run_answer(socket, (QcAnswer){ NULL, NAN });
        return TRUE;
    case QC_INTENT_ANSWER_NO:
        qc_socket_run_answer(socket, (QcAnswer){ "no", NAN });
        return TRUE;
    case QC_INTENT_DEFECT:
        qc_form_defect(socket);
        return TRUE;
    case QC_INTENT_READING:
        qc_form_reading(socket);
        return TRUE;
    default:
        return FALSE;
    }
}

static void carry_out(QcIntent intent)
{
    const QcLotRun *lot_run = qc_app_run();
    if (carry_out_on_unit(intent, lot_run->active))
        return;
    if (intent == QC_INTENT_PAUSE_LOT)
        qc_form_pause(lot_run->lot);
    else if (intent == QC_INTENT_RESUME_LOT)
        qc_form_resume(lot_run->lot);
    else if (intent == QC_INTENT_SET_ASIDE)
        qc_form_set_aside(lot_run->lot);
    else if (intent == QC_INTENT_WORK_OFFLINE)
        qc_form_allow_offline();
    else if (intent == QC_INTENT_CLOSE_LOT)
        qc_form_close(lot_run->lot);
    else if (intent == QC_INTENT_EXPORT_LOT)
        qc_form_export(lot_run->lot);
    else if (intent == QC_INTENT_NEXT_LOT)
        qc_page_show("start");
}

static void page_scan(QcPage *page, const char *text)
{
    gtk_editable_set_text(QC_TEST_PAGE(page)->serial, "");
    if (qc_app_run()->lot)
        qc_lot_run_scan(qc_app_run(), text);
}

static gboolean page_press(QcPage *page)
{
    QcTestPage *self = QC_TEST_PAGE(page);
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(self->serial)));
    if (!qc_app_run()->lot) {
        qc_page_show("start");
    } else if (*typed) {
        page_scan(page, typed);
    } else {
        g_auto(QcPrompt) prompt = qc_prompt_now();
        carry_out(prompt.first.intent);
    }
    return TRUE;
}

static void on_second(QcTestPage *self)
{
    g_auto(QcPrompt) prompt = qc_prompt_now();
    carry_out(prompt.second.intent);
}

static void try_intent(QcIntent intent)
{
    if (qc_intent_is_possible(intent))
        carry_out(intent);
}

static void on_amend(QcTestPage *self)
{
    try_intent(QC_INTENT_AMEND);
}

/* TRUE if @keyval is that of an intent, whether or not that can be carried out now. */
static gboolean take_intent_key(const QcLotRun *lot_run, guint keyval)
{
    g_auto(QcPrompt) prompt = qc_prompt_now();
    gboolean between_units = qc_socket_run_state(lot_run->active)->phase == QC_PHASE_READY;
    if (keyval == qc_intent_key(prompt.second.intent))
        carry_out(prompt.second.intent);
    else if (keyval == GDK_KEY_Up || (keyval == qc_intent_key(QC_INTENT_AMEND) && between_units))
        try_intent(QC_INTENT_AMEND);
    else if (keyval == qc_intent_key(QC_INTENT_PAUSE_LOT))
        try_intent(QC_INTENT_PAUSE_LOT);
    else if (keyval == qc_intent_key(QC_INTENT_CLOSE_LOT))
        try_intent(QC_INTENT_CLOSE_LOT);
    else
        return FALSE;
    return TRUE;
}

static gboolean page_key(QcPage *page, guint keyval)
{
    QcTestPage *self = QC_TEST_PAGE(page);
    const QcLotRun *lot_run = qc_app_run();
    gboolean typing = *gtk_editable_get_text(self->serial) != '\0';
    guint index = qc_socket_run_state(lot_run->active)->number - 1;
    if (!lot_run->lot)
        return FALSE;
    if (take_intent_key(lot_run, keyval))
        return TRUE;
    if (keyval == GDK_KEY_F3)
        qc_result_view_next_defect(self->result);
    else if (keyval == GDK_KEY_F4)
        qc_form_room(lot_run->lot);
    else if (keyval == GDK_KEY_F9)
        qc_training_panel_step();
    else if (keyval == GDK_KEY_F8)
        qc_training_panel_move_lid();
    else if (keyval == GDK_KEY_BackSpace && !typing)
        qc_lot_run_scan(qc_app_run(), "");
    else if (keyval == GDK_KEY_Right && !typing)
        qc_lot_run_select(qc_app_run(), lot_run->sockets[(index + 1) % lot_run->socket_count]);
    else if (keyval == GDK_KEY_Left && !typing)
        qc_lot_run_select(
            qc_app_run(),
            lot_run->sockets[(index + lot_run->socket_count - 1) % lot_run->socket_count]);
    else
        return FALSE;
    return TRUE;
}

static GtkEditable *page_field(QcPage *page)
{
    return qc_app_run()->lot ? QC_TEST_PAGE(page)->serial : NULL;
}

static char *page_headline(QcPage *page)
{
    const QcLotRun *lot_run = qc_app_run();
    if (!lot_run->lot)
        return g_strdup(_("No lot in hand"));
    QcTestPage *self = QC_TEST_PAGE(page);
    const QcSocketState *socket = qc_socket_run_state(lot_run->active);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s: %s", qc_badge_of_socket(socket).word,
                    gtk_label_get_text(self->action));
    if (socket->phase == QC_PHASE_ASKING)
        qc_words_append(text, gtk_label_get_text(self->detail));
    qc_prompt_append_remarks(socket, text);
    return g_string_free(text, FALSE);
}

static void page_init(QcPageInterface *page)
{
    page->field = page_field;
    page->scan = page_scan;
    page->press = page_press;
    page->key = page_key;
    page->headline = page_headline;
}

static void qc_test_page_class_init(QcTestPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_CLASS_METER);
    g_type_ensure(QC_TYPE_RESULT_VIEW);
    g_type_ensure(QC_TYPE_PICTURE);
    g_type_ensure(QC_TYPE_TRAINING_PANEL);
    QC_TEMPLATE("pages/test_page");
    QC_CHILD(QcTestPage, stack);
    QC_CHILD(QcTestPage, lower);
    QC_CHILD(QcTestPage, lot_name);
    QC_CHILD(QcTestPage, lot_summary);
    QC_CHILD(QcTestPage, pick);
    QC_CHILD(QcTestPage, pick_box);
    QC_CHILD(QcTestPage, warning);
    QC_CHILD(QcTestPage, action);
    QC_CHILD(QcTestPage, detail);
    QC_CHILD(QcTestPage, question);
    QC_CHILD(QcTestPage, next_serial);
    QC_CHILD(QcTestPage, first_label);
    QC_CHILD(QcTestPage, second_label);
    QC_CHILD(QcTestPage, second_key);
    QC_CHILD(QcTestPage, amend);
    QC_CHILD(QcTestPage, banner);
    QC_CHILD(QcTestPage, tiles);
    QC_CHILD(QcTestPage, first);
    QC_CHILD(QcTestPage, second);
    QC_CHILD(QcTestPage, stop);
    QC_CHILD(QcTestPage, major);
    QC_CHILD(QcTestPage, minor);
    QC_CHILD(QcTestPage, result);
    QC_CHILD(QcTestPage, pattern);
    QC_CHILD(QcTestPage, glass);
    QC_CHILD(QcTestPage, glass_box);
    QC_CHILD(QcTestPage, serial);
    QC_CALLBACK(page_press);
    QC_CALLBACK(on_second);
    QC_CALLBACK(on_amend);
}

static void qc_test_page_init(QcTestPage *self)
{
    const QcLotRun *lot_run = qc_app_run();
    gboolean several = lot_run->socket_count > 1;
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < lot_run->socket_count; i++)
        gtk_box_append(GTK_BOX(self->tiles), qc_socket_tile_new(lot_run->sockets[i], several));
    gtk_widget_add_css_class(self->banner, several ? "several" : "single");
    gtk_widget_set_hexpand(self->tiles, several);
    if (several) {
        gtk_orientable_set_orientation(GTK_ORIENTABLE(self->banner), GTK_ORIENTATION_VERTICAL);
        gtk_label_set_lines(self->detail, 1);
    }
    g_signal_connect_object(qc_lot_run_model_get(), "changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    update(self);
}
