#include "station/lots/claims.h"

#include "common/text.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <unistd.h>

/* Each lot has this many bytes of the file for its new units, and as many for the others. */
#define SLOTS 32

struct QcClaim {
    int file;
};

static char *path_of(QcDb *db)
{
    return g_strconcat(qc_db_path(db), "-units", NULL);
}

static int open_locks(QcDb *db, int flags)
{
    g_autofree char *path = path_of(db);
    return open(path, O_RDWR | O_CLOEXEC | flags, 0666);
}

/* Spread over 2^62 bytes, of a file that stays empty. */
static off_t place_of(const char *lot_id, const char *serial)
{
    g_autofree char *key = g_strconcat(lot_id, "\n", serial, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, key, -1);
    digest[14] = '\0';
    return (off_t)(g_ascii_strtoull(digest, NULL, 16) * 2 * SLOTS);
}

/* A lock with no end is no claim, but qc_claims_tidy() at work. */
static gboolean is_held(int file, off_t place)
{
    struct flock lock = { F_WRLCK, SEEK_SET, place, 1 };
    return fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK && lock.l_len != 0;
}

static gboolean hold(int file, off_t place)
{
    return fcntl(file, F_OFD_SETLK, &(struct flock){ F_WRLCK, SEEK_SET, place, 1 }) == 0;
}

QcClaim *qc_claim_take(QcDb *db, const QcLot *lot, const char *serial, gboolean is_new,
                       GError **error)
{
    g_autofree char *name = qc_text_name(serial);
    g_autoptr(QcClaim) claim = g_new(QcClaim, 1);
    claim->file = open_locks(db, O_CREAT);
    off_t own = place_of(lot->id, name), slots = place_of(lot->id, "") + (is_new ? 0 : SLOTS);
    if (!hold(claim->file, own) && is_held(claim->file, own)) {
        qc_fail(error, QC_ERROR_REFUSED, _("%s is being tested in another socket"), serial);
        return NULL;
    }
    for (guint slot = 0; slot < SLOTS && !hold(claim->file, slots + slot); slot++)
        continue;
    return g_steal_pointer(&claim);
}

void qc_claim_release(QcClaim *claim)
{
    if (claim->file >= 0)
        close(claim->file);
    g_free(claim);
}

static guint count_held(QcDb *db, const QcLot *lot, guint slot_count)
{
    int file = open_locks(db, 0);
    if (file < 0)
        return 0;
    off_t slots = place_of(lot->id, "");
    guint count = 0;
    for (guint slot = 0; slot < slot_count; slot++)
        count += is_held(file, slots + slot);
    close(file);
    return count;
}

guint qc_claims_count_new(QcDb *db, const QcLot *lot)
{
    return count_held(db, lot, SLOTS);
}

gboolean qc_claims_check_none(QcDb *db, const QcLot *lot, GError **error)
{
    return count_held(db, lot, 2 * SLOTS) == 0 ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("a unit of lot %s is being tested; wait for its verdict"), lot->name);
}

void qc_claims_tidy(QcDb *db)
{
    g_autofree char *path = path_of(db);
    int file = open_locks(db, 0);
    if (file < 0)
        return;
    if (fcntl(file, F_OFD_SETLK, &(struct flock){ F_WRLCK, SEEK_SET }) == 0)
        unlink(path);
    close(file);
}
