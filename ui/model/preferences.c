#include "ui/model/preferences.h"

#include <glib/gi18n.h>
#include <locale.h>

#define GROUP "app"

static GMutex file_lock;

static char *file_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "oledqc", "app.ini", NULL);
}

/* A file that is missing or unreadable gives the defaults. */
static GKeyFile *load(void)
{
    g_autofree char *path = file_path();
    GKeyFile *file = g_key_file_new();
    g_key_file_load_from_file(file, path, G_KEY_FILE_KEEP_COMMENTS, NULL);
    return file;
}

char *qc_preference_get(const char *key, const char *fallback)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&file_lock);
    g_autoptr(GKeyFile) file = load();
    char *value = g_key_file_get_string(file, GROUP, key, NULL);
    return value ? value : g_strdup(fallback);
}

gboolean qc_preference_set(const char *key, const char *value, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&file_lock);
    g_autoptr(GKeyFile) file = load();
    g_autofree char *path = file_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *text = NULL;
    g_key_file_set_string(file, GROUP, key, value);
    text = g_key_file_to_data(file, NULL, NULL);
    g_mkdir_with_parents(folder, 0700);
    /* Not synced: the window must not wait for the disk, and little is lost. */
    return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, error);
}

/* Relative to the program, so that a build folder and a moved prefix both work. */
static char *find_catalogues(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : ".");
    const char *places[] = { "../po", "../share/locale" };
    for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *place = g_canonicalize_filename(places[i], folder);
        g_autofree char *catalogue =
            g_build_filename(place, "zh_CN", "LC_MESSAGES", GETTEXT_PACKAGE ".mo", NULL);
        if (g_file_test(catalogue, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&place);
    }
    return g_strdup(QC_LOCALE_DIR);
}

void qc_language_init(void)
{
    g_autofree char *chosen = qc_preference_get("language", "");
    g_autofree char *asked = g_strdup(g_get_language_names()[0]);
    if (*chosen)
        g_setenv("LANGUAGE", chosen, TRUE);
    /* gettext translates nothing in the C locale, which is what a locale that was never generated
     * falls back to. */
    const char *locale = setlocale(LC_ALL, "");
    if (!locale || g_str_equal(locale, "C")) {
        setlocale(LC_ALL, "C.UTF-8");
        g_setenv("LANGUAGE", asked, FALSE);
    }
    g_autofree char *catalogues = find_catalogues();
    bindtextdomain(GETTEXT_PACKAGE, catalogues);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
