#include "ui/model/preferences.h"

#include "common/language.h"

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

void qc_language_init(void)
{
    g_autofree char *chosen = qc_preference_get("language", "");
    qc_language_start(chosen);
}
