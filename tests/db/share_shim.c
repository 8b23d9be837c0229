/* Preloaded: makes every folder an NFS share, and the computer the one named in $SHIM_HOST. With
 * $SHIM_SYNCS it also notes the name of each file that is synced, on standard error. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#define NFS_MAGIC 0x6969

int statfs(const char *file, struct statfs *buf)
{
    *buf = (struct statfs){ .f_type = NFS_MAGIC };
    return 0;
}

int gethostname(char *name, size_t len)
{
    const char *host = getenv("SHIM_HOST");
    return snprintf(name, len, "%s", host ? host : "first") < 0 ? -1 : 0;
}

static void note_sync(int fd)
{
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    if (getenv("SHIM_SYNCS") && readlink(link, path, sizeof path - 1) > 0)
        dprintf(STDERR_FILENO, "fsync %s\n", path);
}

int fsync(int fd)
{
    note_sync(fd);
    return (int)syscall(SYS_fsync, fd);
}
