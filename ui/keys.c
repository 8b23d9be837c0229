#include "ui/keys.h"

#include "ui/scanner_keys.h"
#include "ui/typing.h"

/* Space and F8 are commands only if no scan follows them at once. */
#define WAIT_MS 50
/* A worn foot switch bounces. */
#define BOUNCE_MS 150

typedef struct {
    GtkWindow *window;
    QcPage *(*current)(GtkWindow *window);
    QcTyping typing;
    /* The field that the typing went into, and what it held before. */
    GtkEditable *field;
    char *text_before;
    guint wait_timer, waiting_keyval, held_keycode;
    guint32 pressed_ms, waiting_ms;
    guint refocus;
    guint alt_code; /* the digits typed since Alt went down */
} Keys;

static GtkEditable *focused_field(Keys *keys)
{
    GtkWidget *focus = gtk_window_get_focus(keys->window);
    return GTK_IS_TEXT(focus) && gtk_widget_get_mapped(focus) ? GTK_EDITABLE(focus) : NULL;
}

static GtkWidget *open_popover(Keys *keys)
{
    GtkWidget *focus = gtk_window_get_focus(keys->window);
    GtkWidget *popover = focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) : NULL;
    return popover && gtk_widget_get_visible(popover) ? popover : NULL;
}

#define CALL(page, member, fallback, ...)                                                          \
    ((page) && QC_PAGE_GET_IFACE(page)->member                                                     \
         ? QC_PAGE_GET_IFACE(page)->member(page, ##__VA_ARGS__)                                    \
         : (fallback))

static gboolean press(Keys *keys)
{
    QcPage *page = open_popover(keys) ? NULL : keys->current(keys->window);
    return CALL(page, press, FALSE);
}

static gboolean command(Keys *keys, guint keyval)
{
    QcPage *page = open_popover(keys) ? NULL : keys->current(keys->window);
    return CALL(page, key, FALSE, keyval);
}

static gboolean act_on_waiting_key(gpointer data)
{
    Keys *keys = data;
    GtkWidget *focus = gtk_window_get_focus(keys->window);
    keys->wait_timer = 0;
    qc_typing_break(&keys->typing);
    if (keys->waiting_keyval != GDK_KEY_space)
        command(keys, keys->waiting_keyval);
    else if (!press(keys) && focus && gtk_widget_get_mapped(focus) && !focused_field(keys))
        gtk_widget_activate(focus);
    return G_SOURCE_REMOVE;
}

static void let_wait(Keys *keys, guint keyval, guint32 time_ms)
{
    keys->waiting_keyval = keyval;
    keys->waiting_ms = time_ms;
    keys->wait_timer =
        g_timeout_add_full(G_PRIORITY_DEFAULT + 1, WAIT_MS, act_on_waiting_key, keys, NULL);
}

static void end_wait(Keys *keys)
{
    if (keys->wait_timer) {
        g_source_remove(keys->wait_timer);
        act_on_waiting_key(keys);
    }
}

/* TRUE for a key that is held down, or that bounced. */
static gboolean is_echo(Keys *keys, guint keycode, guint32 time_ms)
{
    gboolean echo = keys->held_keycode == keycode || time_ms - keys->pressed_ms < BOUNCE_MS;
    keys->held_keycode = keycode;
    keys->pressed_ms = time_ms;
    return echo;
}

static void note_field(Keys *keys, GtkEditable *field)
{
    g_set_weak_pointer(&keys->field, field);
    g_free(keys->text_before);
    keys->text_before = field ? g_strdup(gtk_editable_get_text(field)) : NULL;
}

/* Moves the focus to the page's own field, and types the first character there. */
static void lead_to_field(Keys *keys, gunichar character)
{
    GtkWidget *popover = open_popover(keys);
    if (popover)
        gtk_popover_popdown(GTK_POPOVER(popover));
    QcPage *page = keys->current(keys->window);
    GtkEditable *field = CALL(page, field, NULL);
    if (!field || !gtk_widget_grab_focus(GTK_WIDGET(field)))
        return;
    char text[8] = "";
    int position = -1;
    g_unichar_to_utf8(character, text);
    note_field(keys, field);
    gtk_editable_insert_text(field, text, -1, &position);
    gtk_editable_set_position(field, -1);
}

static gboolean on_character(Keys *keys, gunichar character, guint keycode, guint32 time_ms)
{
    GtkEditable *field = focused_field(keys);
    gboolean begins = !qc_typing_continues(&keys->typing, time_ms) || keys->wait_timer;
    if (character == ' ' && begins && !(field && *gtk_editable_get_text(field))) {
        if (!is_echo(keys, keycode, time_ms) && !keys->wait_timer)
            let_wait(keys, GDK_KEY_space, time_ms);
        return GDK_EVENT_STOP;
    }
    g_clear_handle_id(&keys->wait_timer, g_source_remove);
    if (begins)
        note_field(keys, field);
    qc_typing_add(&keys->typing, character, time_ms);
    if (field)
        return GDK_EVENT_PROPAGATE;
    lead_to_field(keys, character);
    return GDK_EVENT_STOP;
}

static gboolean on_ending(Keys *keys, gboolean is_enter, guint keycode, guint32 time_ms)
{
    QcEnding ending = qc_typing_end(&keys->typing, time_ms);
    if (ending == QC_ENDING_KEY)
        return is_enter && (is_echo(keys, keycode, time_ms) || press(keys));
    if (keys->field)
        gtk_editable_set_text(keys->field, keys->text_before);
    note_field(keys, NULL);
    QcPage *page = keys->current(keys->window);
    if (ending == QC_ENDING_SCAN && page)
        QC_PAGE_GET_IFACE(page)->scan(page, g_strstrip(keys->typing.text));
    return GDK_EVENT_STOP;
}

/* A chord, or a key that types nothing. Inside a scan it is a separator or noise, never a command.
 */
static gboolean on_other_key(Keys *keys, guint keyval, GdkModifierType modifiers, guint32 time_ms)
{
    gunichar separator = qc_scanner_separator(keyval, modifiers);
    if (qc_typing_is_scanning(&keys->typing, time_ms, separator != 0)) {
        if (separator && keys->typing.count > 0)
            qc_typing_add(&keys->typing, separator, time_ms);
        return GDK_EVENT_STOP;
    }
    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return GDK_EVENT_PROPAGATE;
    end_wait(keys);
    qc_typing_break(&keys->typing);
    if (keyval != GDK_KEY_F8)
        return command(keys, keyval);
    let_wait(keys, keyval, time_ms); /* a GS1 label may start with its separator */
    return GDK_EVENT_STOP;
}

static gboolean on_key(GtkEventController *controller, guint keyval, guint keycode,
                       GdkModifierType modifiers, Keys *keys)
{
    guint32 time_ms = gtk_event_controller_get_current_event_time(controller);
    gunichar character = gdk_keyval_to_unicode(keyval);
    int digit = qc_scanner_keypad_digit(keyval);
    /* A window that was held up gets its keys all at once, and must take them in order. */
    if (time_ms - keys->waiting_ms > WAIT_MS)
        end_wait(keys);
    if (gdk_key_event_is_modifier(gtk_event_controller_get_current_event(controller)) ||
        (keyval >= GDK_KEY_Shift_L && keyval <= GDK_KEY_Hyper_R) || keyval == GDK_KEY_Num_Lock)
        return GDK_EVENT_PROPAGATE;
    /* A text of several lines takes every key but the function keys. */
    if (GTK_IS_TEXT_VIEW(gtk_window_get_focus(keys->window)) &&
        gtk_widget_get_mapped(gtk_window_get_focus(keys->window)) &&
        (keyval < GDK_KEY_F1 || keyval > GDK_KEY_F12))
        return GDK_EVENT_PROPAGATE;
    if (modifiers & GDK_ALT_MASK && digit >= 0) {
        keys->alt_code = keys->alt_code % 1000 * 10 + (guint)digit;
        return GDK_EVENT_STOP;
    }
    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return on_other_key(keys, keyval, modifiers, time_ms);
    if (keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter || keyval == GDK_KEY_Linefeed)
        return on_ending(keys, TRUE, keycode, time_ms);
    if (keyval == GDK_KEY_Tab)
        return on_ending(keys, FALSE, keycode, time_ms);
    if (character && g_unichar_isprint(character))
        return on_character(keys, character, keycode, time_ms);
    return on_other_key(keys, keyval, modifiers, time_ms);
}

static void forget_held_key(Keys *keys)
{
    keys->held_keycode = 0;
}

/* Linux does not compose Alt codes, so they are composed here, for scans alone. */
static void on_release(GtkEventController *controller, guint keyval, guint keycode,
                       GdkModifierType modifiers, Keys *keys)
{
    guint32 time_ms = gtk_event_controller_get_current_event_time(controller);
    gunichar character = keys->alt_code;
    forget_held_key(keys);
    if (!character || (keyval != GDK_KEY_Alt_L && keyval != GDK_KEY_Alt_R))
        return;
    keys->alt_code = 0;
    if (character == '\r' || character == '\n') {
        on_ending(keys, FALSE, keycode, time_ms);
    } else if (character < 127) {
        if (!qc_typing_continues(&keys->typing, time_ms))
            note_field(keys, focused_field(keys));
        qc_typing_add(&keys->typing, character, time_ms);
    }
}

static void listen(Keys *keys, GtkWidget *widget)
{
    GtkEventController *controller = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
    g_signal_connect(controller, "key-pressed", G_CALLBACK(on_key), keys);
    g_signal_connect(controller, "key-released", G_CALLBACK(on_release), keys);
    gtk_widget_add_controller(widget, controller);
    g_object_set_data(G_OBJECT(widget), "qc-listening", keys);
}

/* A submenu leaves the focus in its closed menu, from where no shortcut reaches the window. */
static gboolean leave_closed_menu(gpointer data)
{
    Keys *keys = data;
    GtkWidget *focus = gtk_window_get_focus(keys->window);
    keys->refocus = 0;
    if (focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) && !open_popover(keys))
        gtk_window_set_focus(keys->window, NULL);
    return G_SOURCE_REMOVE;
}

static void check_focus_soon(Keys *keys)
{
    if (!keys->refocus)
        keys->refocus = g_idle_add_full(G_PRIORITY_HIGH, leave_closed_menu, keys, NULL);
}

/* An open menu takes the keys before the window sees them. */
static void on_focus_moved(Keys *keys)
{
    GtkWidget *popover = open_popover(keys);
    if (popover && !g_object_get_data(G_OBJECT(popover), "qc-listening")) {
        listen(keys, popover);
        g_signal_connect_swapped(popover, "closed", G_CALLBACK(check_focus_soon), keys);
    }
    check_focus_soon(keys);
}

static void keys_free(gpointer data)
{
    Keys *keys = data;
    note_field(keys, NULL);
    g_clear_handle_id(&keys->wait_timer, g_source_remove);
    g_clear_handle_id(&keys->refocus, g_source_remove);
    g_free(keys);
}

void qc_keys_attach(GtkWindow *window, QcPage *(*current)(GtkWindow *window))
{
    Keys *keys = g_new0(Keys, 1);
    keys->window = window;
    keys->current = current;
    g_object_set_data_full(G_OBJECT(window), "qc-keys", keys, keys_free);
    listen(keys, GTK_WIDGET(window));
    g_signal_connect_swapped(window, "notify::focus-widget", G_CALLBACK(on_focus_moved), keys);
    g_signal_connect_swapped(window, "notify::is-active", G_CALLBACK(forget_held_key), keys);
}
