#include "common/files/part_file.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <unistd.h>

#define PREFIX ".oledqc-"
#define DAY_S ((gint64)24 * 3600)

/* @start, a short digest of @more and the file's text, and a hyphen. */
static char *add_digest(const char *start, const char *path, const char *more)
{
    g_autofree char *content = NULL;
    g_file_get_contents(path, &content, NULL, NULL);
    g_autofree char *text = g_strconcat(more, content, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    return g_strdup_printf("%s%.8s-", start, digest);
}

/* How the names start that were given on this computer, and since its boot. */
typedef struct {
    char *computer, *boot;
} Prefixes;

static gpointer make_prefixes(gpointer unused)
{
    static Prefixes made;
    made.computer = add_digest(PREFIX, "/etc/machine-id", g_get_host_name());
    made.boot = add_digest(made.computer, "/proc/sys/kernel/random/boot_id", "");
    return &made;
}

static const Prefixes *prefixes(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, make_prefixes, NULL);
}

char *qc_part_file_template(const char *folder)
{
    return g_strdup_printf("%s/%s%d-XXXXXX.part", folder, prefixes()->boot, (int)getpid());
}

static gboolean is_abandoned(const char *path, const char *name)
{
    const char *computer = prefixes()->computer, *boot = prefixes()->boot;
    GStatBuf status;
    if (!g_str_has_prefix(name, computer))
        return g_lstat(path, &status) == 0 &&
               g_get_real_time() / G_USEC_PER_SEC - status.st_mtime > DAY_S;
    if (!g_str_has_prefix(name, boot))
        return TRUE;
    gint64 writer = g_ascii_strtoll(name + strlen(boot), NULL, 10);
    return writer > 0 && writer <= G_MAXINT && kill((pid_t)writer, 0) != 0 && errno == ESRCH;
}

/* Files come in runs for one folder, and listing it for each would grow with their square. */
static gboolean is_due(const char *folder)
{
    static GMutex lock;
    static char *last_folder;
    static gint64 last_us;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    gint64 now_us = g_get_monotonic_time();
    if (g_strcmp0(folder, last_folder) == 0 && now_us - last_us < G_TIME_SPAN_HOUR)
        return FALSE;
    g_free(last_folder);
    last_folder = g_strdup(folder);
    last_us = now_us;
    return TRUE;
}

void qc_part_file_sweep(const char *folder)
{
    if (!is_due(folder))
        return;
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; files && (name = g_dir_read_name(files));) {
        if (!g_str_has_prefix(name, PREFIX) || !g_pattern_match_simple("*-??????.part*", name))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (is_abandoned(path, name))
            unlink(path);
    }
}
