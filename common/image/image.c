#include "common/image/image.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>

#define HUGE_PAGE (2U << 20)
#define MOST_REUSED_BLOCK (4 << 20)
#define MOST_KEPT_BYTES (32 << 20)
#define USUAL_THRESHOLD (128 << 10) /* glibc's own, before it adapts */

static pthread_once_t allocator_tuned = PTHREAD_ONCE_INIT;

/* A camera's frames come and go by the dozen. Left to itself, the allocator hands each back to the
 * kernel, and faulting the pages in again costs more than drawing or judging the picture. */
static void keep_freed_frames(void)
{
    mallopt(M_MMAP_THRESHOLD, MOST_REUSED_BLOCK);
    mallopt(M_TRIM_THRESHOLD, MOST_KEPT_BYTES);
}

void qc_image_keep_no_freed_frames(void)
{
    pthread_once(&allocator_tuned, keep_freed_frames);
    mallopt(M_MMAP_THRESHOLD, USUAL_THRESHOLD);
    mallopt(M_TRIM_THRESHOLD, USUAL_THRESHOLD);
}

/* A camera's frame is read at scattered places, and with small pages each costs a page walk. */
static guint8 *allocate_pixels(gsize row_bytes, guint rows, gboolean black)
{
    gsize size = 0;
    void *pixels = NULL;
    if (!g_size_checked_mul(&size, row_bytes, rows) || size < HUGE_PAGE ||
        posix_memalign(&pixels, HUGE_PAGE, size) != 0)
        return black ? g_malloc0_n(row_bytes, rows) : g_malloc_n(row_bytes, rows);
    madvise(pixels, size - size % HUGE_PAGE, MADV_HUGEPAGE);
    return black ? memset(pixels, 0, size) : pixels;
}

QcImage *qc_image_new_unset(guint width, guint height, guint channels)
{
    pthread_once(&allocator_tuned, keep_freed_frames);
    QcImage *image = g_atomic_rc_box_new0(QcImage);
    *image = (QcImage){ width, height, channels,
                        allocate_pixels((gsize)width * channels, height, FALSE) };
    return image;
}

QcImage *qc_image_new(guint width, guint height, guint channels)
{
    QcImage *image = g_atomic_rc_box_new0(QcImage);
    *image = (QcImage){ width, height, channels,
                        allocate_pixels((gsize)width * channels, height, TRUE) };
    return image;
}

QcImage *qc_image_ref(QcImage *image)
{
    return g_atomic_rc_box_acquire(image);
}

static void image_clear(gpointer image)
{
    g_free(((QcImage *)image)->pixels);
}

void qc_image_unref(QcImage *image)
{
    g_atomic_rc_box_release_full(image, image_clear);
}
