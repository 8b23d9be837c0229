#include "db/core/share.h"

#include <fcntl.h>
#include <gio/gunixmounts.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "common/text.h"

#define FUSE_MAGIC 0x65735546
#define LONGEST_CLAIM 1024

/* As statfs(2) gives them. */
static const struct {
    guint32 magic;
    const char *name;
} shares[] = {
    { 0x6969, "NFS" },
    { 0x517b, "SMB" },
    { 0xfe534d42, "SMB" },
    { 0xff534d42, "SMB" },
    { 0x01021997, "9P" },
    { 0x00c36400, "Ceph" },
    { 0x5346414f, "AFS" },
    { 0x6b414653, "AFS" },
    { 0x73757245, "Coda" },
    { 0x01161970, "GFS2" },
    { 0x7461636f, "OCFS2" },
    { 0x0bd00bd0, "Lustre" },
    { 0x786f4256, "VirtualBox" },
};

/* FUSE also serves local disks, so these go by their mount's type. */
static const char *const fuse_shares[] = { "sshfs", "glusterfs",  "rclone",      "davfs",   "s3fs",
                                           "ceph",  "gvfsd-fuse", "vmhgfs-fuse", "virtiofs" };

static const char *fuse_kind(const char *path)
{
    g_autoptr(GUnixMountEntry) mount = g_unix_mount_for(path, NULL);
    for (gsize i = 0; mount && i < G_N_ELEMENTS(fuse_shares); i++) {
        if (strstr(g_unix_mount_get_fs_type(mount), fuse_shares[i]))
            return fuse_shares[i];
    }
    return NULL;
}

/* SQLite follows a link to the file, and keeps its log there. */
static char *beside(const char *path, const char *suffix)
{
    g_autofree char *real = realpath(path, NULL);
    return g_strconcat(real ? real : path, suffix, NULL);
}

/* The kind of share that the file or its folder lies on, such as "NFS"; NULL for a local disk. */
static const char *share_kind(const char *path)
{
    g_autofree char *real = beside(path, "");
    g_autofree char *folder = g_path_get_dirname(real);
    struct statfs system;
    if (statfs(folder, &system) != 0)
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(shares); i++) {
        if ((guint32)system.f_type == shares[i].magic)
            return shares[i].name;
    }
    return system.f_type == FUSE_MAGIC ? fuse_kind(folder) : NULL;
}

char *qc_share_warning(const char *path)
{
    const char *kind = share_kind(path);
    return kind ? g_strdup_printf(_("%s lies on a network share (%s), where records can be lost"),
                                  path, kind)
                : NULL;
}

const char *qc_share_remedy(void)
{
    return _("Copy it to a local disk with oledqc backup, and name that file as database in "
             "[station]. Give each station its own, and join them with oledqc merge");
}

/* The host's name and, since cloned computers often share that, a digest of the machine's id. */
static char *this_computer(void)
{
    g_autofree char *id = NULL;
    g_file_get_contents("/etc/machine-id", &id, NULL, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, id ? id : "", -1);
    return g_strdup_printf("%s (%.8s)", g_get_host_name(), digest);
}

static gboolean check_owner(const char *path, const char *claim, GError **error)
{
    g_autoptr(GBytes) bytes = qc_file_load(claim, LONGEST_CLAIM, NULL);
    if (!bytes || g_bytes_get_size(bytes) == 0)
        return TRUE;
    g_autofree char *owner =
        g_utf8_make_valid(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
    g_autofree char *us = this_computer();
    return g_str_equal(g_strstrip(owner), us) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("%s lies on a network share and is used by the computer %s; a second one "
                     "would corrupt it. %s. If that computer no longer uses it, delete %s"),
                   path, owner, qc_share_remedy(), claim);
}

gboolean qc_share_claim(const char *path, GError **error)
{
    g_autofree char *claim = beside(path, "-computer");
    int file = share_kind(path) ? open(claim, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666) : -1;
    if (file < 0)
        return check_owner(path, claim, error);
    g_autofree char *us = this_computer();
    gboolean written = write(file, us, strlen(us)) == (ssize_t)strlen(us) && fsync(file) == 0;
    close(file);
    if (!written)
        unlink(claim);
    return TRUE;
}

gboolean qc_share_may_read(const char *path, GError **error)
{
    g_autofree char *log = beside(path, "-wal");
    g_autofree char *claim = beside(path, "-computer");
    return !g_file_test(log, G_FILE_TEST_EXISTS) || check_owner(path, claim, error);
}
