#include "ui/window.h"

#include "ui/forms/account_forms.h"
#include "ui/forms/dialog.h"
#include "ui/forms/keys_form.h"
#include "ui/keys.h"
#include "ui/model/lot_run_model.h"
#include "ui/model/plant_link.h"
#include "ui/model/session.h"
#include "ui/office/labels.h"
#include "ui/pages/lot_card.h"
#include "ui/pages/pages.h"
#include "ui/pages/unit_card.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/zoom_bin.h"
#include "ui/words.h"

#include <glib/gi18n.h>

#define NOTICE_S 6

struct _QcWindow {
    AdwApplicationWindow parent;
    GtkStack *screens;
    AdwViewStack *pages;
    AdwBin *sign_in, *dialog_host;
    AdwStatusPage *failure;
    AdwToastOverlay *toasts;
    AdwToast *toast;
    GtkLabel *migration;
    GtkWidget *switcher, *simulated, *stop, *user, *mes, *stale;
    GtkMenuButton *menu;
    GtkLabel *user_name, *mes_text;
    gboolean closing, discarding;
};

G_DEFINE_FINAL_TYPE(QcWindow, qc_window, ADW_TYPE_APPLICATION_WINDOW)

static gboolean shows(QcWindow *self, const char *screen)
{
    return !g_strcmp0(gtk_stack_get_visible_child_name(self->screens), screen);
}

static QcPage *current_page(GtkWindow *window)
{
    QcWindow *self = QC_WINDOW(window);
    if (qc_dialog_current())
        return QC_PAGE(qc_dialog_current());
    if (shows(self, "sign-in"))
        return QC_PAGE(adw_bin_get_child(self->sign_in));
    return shows(self, "work") ? QC_PAGE(adw_view_stack_get_visible_child(self->pages)) : NULL;
}

static void retitle(QcWindow *self)
{
    QcPage *page = current_page(GTK_WINDOW(self));
    g_autofree char *headline = page ? QC_PAGE_GET_IFACE(page)->headline(page) : NULL;
    const char *start = shows(self, "failure") ? _("The station cannot start") : headline;
    g_autofree char *title =
        start ? g_strdup_printf("%s – %s", start, _("OLED Test Station")) : NULL;
    gtk_window_set_title(GTK_WINDOW(self), title ? title : _("OLED Test Station"));
}

static void show_delivery(QcWindow *self)
{
    const QcDispatchStatus *status = qc_session_dispatch();
    gboolean needs_someone = status->state == QC_DISPATCH_PAUSED || status->parked > 0;
    gtk_widget_set_visible(self->mes, status->state != QC_DISPATCH_OFF);
    qc_widget_set_style(self->mes, "is-error", needs_someone);
    gtk_widget_set_tooltip_text(self->mes, status->remedy);
    if (needs_someone)
        qc_label_show(self->mes_text, _("MES: call an engineer"));
    else if (status->waiting)
        qc_label_printf(self->mes_text, _("MES: %u waiting"), status->waiting);
    else
        qc_label_show(self->mes_text, _("MES: up to date"));
}

static void on_lot_run_changed(QcWindow *self)
{
    gboolean on_test_page =
        shows(self, "work") && !qc_dialog_current() &&
        !g_strcmp0(adw_view_stack_get_visible_child_name(self->pages), "test") && qc_app_run()->lot;
    qc_app_run()->attended = on_test_page;
    gtk_widget_set_visible(self->stop, qc_lot_run_is_busy(qc_app_run()) && !on_test_page);
    if (self->closing && !qc_lot_run_is_busy(qc_app_run()))
        gtk_window_close(GTK_WINDOW(self));
}

static void on_turned(QcWindow *self)
{
    /* A spinner goes on animating behind the screen on show, at every frame. */
    if (!shows(self, "opening") && gtk_stack_get_child_by_name(self->screens, "opening"))
        gtk_widget_hide(gtk_stack_get_child_by_name(self->screens, "opening"));
    if (!qc_lot_run_model_get()) {
        retitle(self);
        return;
    }
    QcPage *page = current_page(GTK_WINDOW(self));
    gtk_widget_set_sensitive(self->switcher, !qc_dialog_current());
    gtk_widget_set_can_focus(GTK_WIDGET(self->screens), !qc_dialog_current());
    if (page && !qc_dialog_current()) {
        GtkEditable *(*field)(QcPage *) = QC_PAGE_GET_IFACE(page)->field;
        GtkWidget *entry = field ? GTK_WIDGET(field(page)) : NULL;
        if (!entry || !gtk_widget_grab_focus(entry))
            gtk_window_set_focus(GTK_WINDOW(self), NULL);
    }
    on_lot_run_changed(self);
    retitle(self);
}

static void add_pages(QcWindow *self)
{
    const struct {
        GType type;
        const char *name, *title, *icon;
    } pages[] = {
        { QC_TYPE_START_PAGE, "start", _("Start"), "go-home-symbolic" },
        { QC_TYPE_TEST_PAGE, "test", _("Test"), "media-playback-start-symbolic" },
        { QC_TYPE_LOTS_PAGE, "lots", _("Lots"), "view-list-bullet-symbolic" },
        { QC_TYPE_PROCESS_PAGE, "process", _("Process"), "qc-chart-symbolic" },
        { QC_TYPE_SETUP_PAGE, "setup", _("Set-up"), "preferences-system-symbolic" },
        { QC_TYPE_SUPPLIERS_PAGE, "suppliers", _("Suppliers"), "system-users-symbolic" },
        { QC_TYPE_PLANT_PAGE, "plant", _("Plant"), "network-workgroup-symbolic" },
    };
    qc_lot_run_model_start();
    g_signal_connect_object(qc_lot_run_model_get(), "changed", G_CALLBACK(on_lot_run_changed), self,
                            G_CONNECT_SWAPPED);
    adw_bin_set_child(self->sign_in, g_object_new(QC_TYPE_SIGN_IN_PAGE, NULL));
    for (guint i = 0; i < G_N_ELEMENTS(pages); i++)
        adw_view_stack_add_titled_with_icon(self->pages, g_object_new(pages[i].type, NULL),
                                            pages[i].name, pages[i].title, pages[i].icon);
    qc_widget_name_buttons(GTK_WIDGET(self->screens));
    qc_widget_name_by(self->user, self->user_name);
    qc_plant_link_start();
}

static void offer_page(QcWindow *self, const char *name, gboolean offered)
{
    GtkWidget *page = adw_view_stack_get_child_by_name(self->pages, name);
    adw_view_stack_page_set_visible(adw_view_stack_get_page(self->pages, page), offered);
}

static void on_plant_changed(QcWindow *self)
{
    gtk_widget_set_visible(self->stale, qc_plant_link_stale() != NULL);
    gtk_widget_set_tooltip_text(self->stale, qc_plant_link_stale());
}

static void on_session_changed(QcWindow *self)
{
    if (qc_session_failure()) {
        g_autofree char *text = g_markup_printf_escaped("%s\n\n%s", qc_session_failure(),
                                                        _("Mend this and start the app again."));
        adw_status_page_set_description(self->failure, text);
        gtk_stack_set_visible_child_name(self->screens, "failure");
    }
    if (qc_session_migration_percent() >= 0 && !qc_session_is_open())
        qc_label_printf(self->migration, _("Backing up and updating the database: %d %%"),
                        qc_session_migration_percent());
    if (!qc_session_is_open())
        return;
    if (!qc_lot_run_model_get())
        add_pages(self);
    const QcUser *user = qc_session_user();
    gboolean at_work = !user->has_accounts || user->signed_in;
    offer_page(self, "setup", qc_session_allows(QC_MAY_MANAGE));
    offer_page(self, "test", qc_session_settings()->has_bench);
    gboolean in_plant = qc_session_settings()->plant->url != NULL;
    offer_page(self, "plant", in_plant);
    /* Icons beside the pages' names would leave the chips and the user's name no room. */
    gboolean crowded =
        in_plant || user->has_accounts || qc_session_dispatch()->state != QC_DISPATCH_OFF;
    adw_view_switcher_set_policy(ADW_VIEW_SWITCHER(self->switcher),
                                 crowded ? ADW_VIEW_SWITCHER_POLICY_NARROW
                                         : ADW_VIEW_SWITCHER_POLICY_WIDE);
    gtk_stack_set_visible_child_name(self->screens, at_work ? "work" : "sign-in");
    gtk_widget_set_visible(self->switcher, at_work);
    gtk_widget_set_visible(self->user, user->signed_in);
    gtk_widget_set_visible(self->simulated, qc_session_settings()->simulated);
    qc_label_show(self->user_name, user->name);
    gtk_widget_set_tooltip_text(self->user, qc_words_role(user->role));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "station.sign-out", user->signed_in);
    show_delivery(self);
}

static void on_notice(QcWindow *self, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    if (self->toast)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, adw_toast_new(markup));
    adw_toast_set_timeout(self->toast, NOTICE_S);
    adw_toast_overlay_add_toast(self->toasts, self->toast);
}

static void turn_to(QcWindow *self, const char *name)
{
    GtkWidget *page = adw_view_stack_get_child_by_name(self->pages, name);
    if (page && !qc_dialog_current() &&
        adw_view_stack_page_get_visible(adw_view_stack_get_page(self->pages, page)))
        adw_view_stack_set_visible_child(self->pages, page);
}

/* A test in hand must be stored in the name of whoever started it. */
static gboolean sign_out(QcWindow *self)
{
    if (qc_lot_run_is_busy(qc_app_run())) {
        qc_session_notice(_("A test is running. Wait for it to end, or stop it."));
        return FALSE;
    }
    if (qc_dialog_current())
        qc_dialog_cancel(qc_dialog_current());
    turn_to(self, "start");
    qc_session_sign_out();
    return TRUE;
}

/* The tag of the failed unit on show, or else the label of the lot. */
static void print_label(QcWindow *self)
{
    if (!shows(self, "work") || qc_dialog_current())
        return;
    GtkWidget *page = adw_view_stack_get_visible_child(self->pages);
    if (QC_IS_TEST_PAGE(page) && qc_app_run()->lot) {
        qc_labels_print_for_run(qc_app_run());
        return;
    }
    g_autoptr(GPtrArray) widgets = qc_widget_descendants(page);
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *card = widgets->pdata[i];
        if (gtk_widget_get_mapped(card) && (QC_IS_LOT_CARD(card) || QC_IS_UNIT_CARD(card)))
            gtk_widget_activate_action(card, QC_IS_LOT_CARD(card) ? "lot.print" : "unit.print",
                                       NULL);
    }
}

static void act(GtkWidget *widget, const char *action, GVariant *parameter)
{
    QcWindow *self = QC_WINDOW(widget);
    const char *name = strchr(action, '.') + 1;
    const char *target = parameter ? g_variant_get_string(parameter, NULL) : NULL;
    if (g_str_equal(name, "retitle")) {
        retitle(self);
    } else if (g_str_equal(name, "page")) {
        turn_to(self, target);
    } else if (g_str_equal(name, "lot")) {
        turn_to(self, "start");
        qc_start_page_select(QC_START_PAGE(adw_view_stack_get_child_by_name(self->pages, "start")),
                             target);
    } else if (g_str_equal(name, "find")) {
        turn_to(self, "lots");
        QcPage *lots = QC_PAGE(adw_view_stack_get_child_by_name(self->pages, "lots"));
        QC_PAGE_GET_IFACE(lots)->scan(lots, target);
    } else if (g_str_equal(name, "print")) {
        print_label(self);
    } else if (g_str_equal(name, "stop")) {
        qc_lot_run_stop(qc_app_run());
    } else if (g_str_equal(name, "sign-out")) {
        sign_out(self);
    } else if (g_str_equal(name, "badge") && sign_out(self)) {
        qc_sign_in_page_offer(QC_SIGN_IN_PAGE(adw_bin_get_child(self->sign_in)), target);
    } else if (g_str_equal(name, "pin")) {
        qc_form_own_pin();
    } else if (g_str_equal(name, "keys") && !qc_dialog_current()) {
        qc_form_keys();
    }
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
    if (qc_dialog_current() && qc_dialog_cancel(qc_dialog_current()))
        return TRUE;
    qc_lot_run_stop(qc_app_run());
    return TRUE;
}

char *qc_window_unsaved(GtkWindow *window)
{
    GtkWidget *setup = adw_view_stack_get_child_by_name(QC_WINDOW(window)->pages, "setup");
    return setup ? qc_setup_page_unsaved(QC_SETUP_PAGE(setup)) : NULL;
}

void qc_window_end(GtkWindow *window)
{
    QC_WINDOW(window)->discarding = TRUE;
    gtk_window_close(window);
}

static void discard_and_close(QcFields *fields)
{
    qc_window_end(gtk_application_get_windows(GTK_APPLICATION(g_application_get_default()))->data);
}

static void ask_to_discard(const char *paths)
{
    static const QcForm form = { "message", N_("Close without saving?"), N_("Discard and close"),
                                 .done = discard_and_close };
    qc_dialog_set(qc_dialog_open(&form, _("The Editor, under Set-up, has changes to these files:")),
                  "form", paths);
}

static gboolean qc_window_close_request(GtkWindow *window)
{
    g_autofree char *unsaved = QC_WINDOW(window)->discarding ? NULL : qc_window_unsaved(window);
    QC_WINDOW(window)->closing = FALSE;
    if (qc_lot_run_is_busy(qc_app_run())) {
        qc_lot_run_stop(qc_app_run());
        QC_WINDOW(window)->closing = TRUE;
    } else if (unsaved) {
        ask_to_discard(unsaved);
    } else {
        /* The window stays until the program ends, so that no late report finds it gone. */
        gtk_widget_hide(GTK_WIDGET(window));
        g_application_quit(g_application_get_default());
    }
    return GDK_EVENT_STOP;
}

static void qc_window_class_init(QcWindowClass *class)
{
    const char *plain[] = { "station.retitle", "station.stop", "station.sign-out",
                            "station.pin",     "station.keys", "station.print" };
    const char *targeted[] = { "station.page", "station.lot", "station.badge", "station.find" };
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    GTK_WINDOW_CLASS(class)->close_request = qc_window_close_request;
    QC_TEMPLATE("window");
    QC_CHILD(QcWindow, screens);
    QC_CHILD(QcWindow, pages);
    QC_CHILD(QcWindow, sign_in);
    QC_CHILD(QcWindow, dialog_host);
    QC_CHILD(QcWindow, failure);
    QC_CHILD(QcWindow, migration);
    QC_CHILD(QcWindow, toasts);
    QC_CHILD(QcWindow, switcher);
    QC_CHILD(QcWindow, simulated);
    QC_CHILD(QcWindow, stop);
    QC_CHILD(QcWindow, menu);
    QC_CHILD(QcWindow, user);
    QC_CHILD(QcWindow, user_name);
    QC_CHILD(QcWindow, mes);
    QC_CHILD(QcWindow, stale);
    QC_CHILD(QcWindow, mes_text);
    QC_CALLBACK(on_turned);
    for (guint i = 0; i < G_N_ELEMENTS(plain); i++)
        gtk_widget_class_install_action(widget_class, plain[i], NULL, act);
    for (guint i = 0; i < G_N_ELEMENTS(targeted); i++)
        gtk_widget_class_install_action(widget_class, targeted[i], "s", act);
    gtk_widget_class_install_property_action(widget_class, "station.fullscreen", "fullscreened");
}

static void zoom_content(AdwApplicationWindow *window)
{
    g_autoptr(GtkWidget) content = g_object_ref(adw_application_window_get_content(window));
    adw_application_window_set_content(window, NULL);
    adw_application_window_set_content(window, qc_zoom_bin_new(content));
    qc_zoom_fit_window(GTK_WINDOW(window));
}

static void qc_window_init(QcWindow *self)
{
    GtkEventController *escape = gtk_shortcut_controller_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    zoom_content(ADW_APPLICATION_WINDOW(self));
    qc_menu_hide_arrow(self->menu);
    qc_menu_hide_arrow(GTK_MENU_BUTTON(self->user));
    gtk_event_controller_set_propagation_phase(escape, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(escape),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                         gtk_callback_action_new(on_escape, NULL, NULL)));
    gtk_widget_add_controller(GTK_WIDGET(self), escape);
    qc_keys_attach(GTK_WINDOW(self), current_page);
    qc_dialog_set_host(self->dialog_host);
    adw_header_bar_pack_start(
        ADW_HEADER_BAR(gtk_widget_get_ancestor(self->mes, ADW_TYPE_HEADER_BAR)),
        qc_labels_chip_new());
    g_signal_connect_object(qc_session_get(), "changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(qc_session_get(), "plant-changed", G_CALLBACK(on_plant_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(qc_session_get(), "notice", G_CALLBACK(on_notice), self,
                            G_CONNECT_SWAPPED);
}

GtkWindow *qc_window_new(GtkApplication *application)
{
    QcWindow *self = g_object_new(QC_TYPE_WINDOW, "application", application, NULL);
    on_session_changed(self);
    return GTK_WINDOW(self);
}
