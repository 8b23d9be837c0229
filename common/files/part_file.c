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

static char *computer_prefix(void)
{
    return add_digest(PREFIX, "/etc/machine-id", g_get_host_name());
}

static char *boot_prefix(void)
{
    g_autofree char *computer = computer_prefix();
    return add_digest(computer, "/proc/sys/kernel/random/boot_id", "");
}

char *qc_part_file_template(const char *folder)
{
    g_autofree char *boot = boot_prefix();
    return g_strdup_printf("%s/%s%d-XXXXXX.part", folder, boot, (int)getpid());
}

static gboolean is_abandoned(const char *path, const char *name)
{
    g_autofree char *computer = computer_prefix(), *boot = boot_prefix();
    GStatBuf status;
    if (!g_str_has_prefix(name, computer))
        return g_lstat(path, &status) == 0 &&
               g_get_real_time() / G_USEC_PER_SEC - status.st_mtime > DAY_S;
    if (!g_str_has_prefix(name, boot))
        return TRUE;
    gint64 writer = g_ascii_strtoll(name + strlen(boot), NULL, 10);
    return writer > 0 && writer <= G_MAXINT && kill((pid_t)writer, 0) != 0 && errno == ESRCH;
}

void qc_part_file_sweep(const char *folder)
{
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; files && (name = g_dir_read_name(files));) {
        if (!g_str_has_prefix(name, PREFIX) || !g_pattern_match_simple("*-??????.part*", name))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (is_abandoned(path, name))
            unlink(path);
    }
}
