#include "common/files/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

static gboolean is_fat(int folder)
{
    struct statfs system;
    return fstatfs(folder, &system) == 0 &&
           (system.f_type == MSDOS_SUPER_MAGIC || system.f_type == EXFAT_SUPER_MAGIC);
}

/* Only fsync() empties the drive's own cache on FAT. Some network file systems cannot sync a
 * folder, and nor can one be synced that may not be listed. */
int qc_folder_sync(int folder)
{
    gboolean synced = (!is_fat(folder) || syncfs(folder) == 0) && fsync(folder) == 0;
    return synced || errno == EINVAL || errno == EBADF ? 0 : errno;
}

static int sync_parent(const char *path, gboolean only_fat)
{
    g_autofree char *parent = g_path_get_dirname(path);
    int folder = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return 0;
    int fault = !only_fat || is_fat(folder) ? qc_folder_sync(folder) : 0;
    close(folder);
    return fault;
}

void qc_folder_sync_if_fat(const char *path)
{
    sync_parent(path, TRUE);
}

int qc_folder_make(const char *path, int mode)
{
    if (!*path)
        return EINVAL;
    g_autofree char *whole = g_strconcat(path, "/", NULL);
    for (const char *end = strchr(whole + 1, '/'); end; end = strchr(end + 1, '/')) {
        g_autofree char *level = g_strndup(whole, end - whole);
        if (g_file_test(level, G_FILE_TEST_IS_DIR))
            continue;
        int fault = mkdir(level, (mode_t)mode) == 0 ? sync_parent(level, FALSE) : errno;
        /* Another program may have made it meanwhile. */
        if (fault == EEXIST)
            fault = g_file_test(level, G_FILE_TEST_IS_DIR) ? 0 : ENOTDIR;
        if (fault != 0)
            return fault;
    }
    return 0;
}
