/* oledqc-ui: options, look and language, and an orderly end. */
#include "ui/model/lot_run_model.h"
#include "ui/model/plant_link.h"
#include "ui/model/preferences.h"
#include "ui/model/session.h"
#include "ui/office/labels.h"
#include "ui/window.h"

#include <errno.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <stdio.h>

#define APP_ID "org.oledqc.Station"
#define EXIT_USAGE 2
#define EXIT_STATION 3

static struct {
    char *db_path, *station_path;
    gboolean fullscreen, version;
} options;

static GtkWindow *window;
static gboolean restart_wanted;

static gboolean on_signal(gpointer unused)
{
    qc_window_end(window);
    return G_SOURCE_CONTINUE;
}

static void apply_theme(const char *theme)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(theme, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : g_str_equal(theme, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                     : ADW_COLOR_SCHEME_DEFAULT);
}

/* The action's name is the preference's. */
static void change_preference(GSimpleAction *action, GVariant *state, gpointer unused)
{
    const char *name = g_action_get_name(G_ACTION(action));
    const char *value = g_variant_get_string(state, NULL);
    g_autoptr(GError) error = NULL;
    if (g_str_equal(name, "language") && qc_lot_run_is_busy(qc_app_run())) {
        qc_session_notice(_("A test is running. Wait for it to end, or stop it."));
        return;
    }
    g_autofree char *unsaved = g_str_equal(name, "language") ? qc_window_unsaved(window) : NULL;
    if (unsaved) {
        qc_session_notice(
            _("The app must restart. First save or revert your changes in the Editor."));
        return;
    }
    if (!qc_preference_set(name, value, &error)) {
        qc_session_notice("%s", error->message);
        return;
    }
    g_simple_action_set_state(action, state);
    if (g_str_equal(name, "theme"))
        apply_theme(value);
    /* Every word on screen, GTK's own too, was looked up when its widget was made. */
    restart_wanted = g_str_equal(name, "language");
    if (restart_wanted)
        gtk_window_close(window);
}

static void show_about(GSimpleAction *action, GVariant *parameter, gpointer unused)
{
    adw_show_about_window(
        window, "application-name", _("OLED Test Station"), "application-icon", APP_ID, "version",
        QC_VERSION, "license-type", GTK_LICENSE_MIT_X11, "developer-name",
        _("The Chinese translation is model-made and has not been reviewed."), NULL);
}

static void quit(GSimpleAction *action, GVariant *parameter, gpointer unused)
{
    gtk_window_close(window);
}

static void add_actions(GtkApplication *application)
{
    static const GActionEntry actions[] = {
        { "about", show_about },
        { "quit", quit },
        { "theme", NULL, "s", "'system'", change_preference },
        { "sound", NULL, "s", "'on'", change_preference },
        { "language", NULL, "s", "''", change_preference },
    };
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                    NULL);
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++) {
        g_autofree char *kept = actions[i].state ? qc_preference_get(actions[i].name, NULL) : NULL;
        GAction *action = g_action_map_lookup_action(G_ACTION_MAP(application), actions[i].name);
        if (kept)
            g_simple_action_set_state(G_SIMPLE_ACTION(action), g_variant_new_string(kept));
    }
}

static void activate(GtkApplication *application)
{
    g_autofree char *theme = qc_preference_get("theme", "system");
    apply_theme(theme);
    add_actions(application);
    /* A field always has the focus, and its fading cursor would repaint the window without rest. */
    g_object_set(gtk_settings_get_default(), "gtk-cursor-blink", FALSE, NULL);
    gtk_window_set_default_icon_name(APP_ID);
    qc_session_start(options.station_path, options.db_path);
    window = qc_window_new(application);
    gtk_window_present(window);
    if (options.fullscreen)
        gtk_window_fullscreen(window);
    g_unix_signal_add(SIGTERM, on_signal, NULL);
    g_unix_signal_add(SIGINT, on_signal, NULL);
    g_unix_signal_add(SIGHUP, on_signal, NULL);
}

static gboolean read_options(char **argv, GError **error)
{
    const GOptionEntry entries[] = {
        { "db", 0, 0, G_OPTION_ARG_FILENAME, &options.db_path, _("The database"), "FILE" },
        { "station", 0, 0, G_OPTION_ARG_FILENAME, &options.station_path, _("The station file"),
          "FILE" },
        { "fullscreen", 0, 0, G_OPTION_ARG_NONE, &options.fullscreen, _("Fill the screen") },
        { "version", 0, 0, G_OPTION_ARG_NONE, &options.version, _("Print the version") },
        { NULL },
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_auto(GStrv) arguments = g_strdupv(argv);
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse_strv(context, &arguments, error))
        return FALSE;
    return !arguments[1] || qc_fail(error, QC_ERROR_INPUT, "unexpected argument %s", arguments[1]);
}

static int run(void)
{
    /* Not unique: one computer may run two stations. A fixture has a lock of its own. */
    g_autoptr(AdwApplication) application = adw_application_new(APP_ID, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "activate", G_CALLBACK(activate), NULL);
    int status = g_application_run(G_APPLICATION(application), 0, NULL);
    if (qc_session_get()) {
        status = qc_session_failure() ? EXIT_STATION : status;
        qc_plant_link_end();
        qc_labels_end();
        qc_session_end();
        qc_lot_run_model_end();
    }
    return status;
}

int main(int argc, char **argv)
{
    g_auto(GStrv) environment = g_get_environ();
    g_autoptr(GError) error = NULL;
    qc_language_init();
    if (!read_options(argv, &error)) {
        g_printerr("oledqc-ui: %s\n", error->message);
        return EXIT_USAGE;
    }
    if (options.version) {
        printf("oledqc-ui %s\n", QC_VERSION);
        return 0;
    }
    signal(SIGPIPE, SIG_IGN);
    gtk_disable_setlocale();
    if (!gtk_init_check()) {
        g_printerr("oledqc-ui: %s\n", _("There is no display. In a terminal, use oledqc instead."));
        return EXIT_USAGE;
    }
    int status = run();
    if (restart_wanted) {
        g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
        execve(program ? program : argv[0], argv, environment);
        g_printerr("oledqc-ui: cannot restart: %s\n", g_strerror(errno));
    }
    return status;
}
