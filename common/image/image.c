#include "common/image/image.h"

#include <malloc.h>
#include <pthread.h>

#define MOST_REUSED_BLOCK (4 << 20)
#define MOST_KEPT_BYTES (32 << 20)

/* A camera's frames come and go by the dozen. Left to itself, the allocator hands each back to the
 * kernel, and faulting the pages in again costs more than drawing or judging the picture. */
static void keep_freed_frames(void)
{
    mallopt(M_MMAP_THRESHOLD, MOST_REUSED_BLOCK);
    mallopt(M_TRIM_THRESHOLD, MOST_KEPT_BYTES);
}

QcImage *qc_image_new_unset(guint width, guint height, guint channels)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, keep_freed_frames);
    QcImage *image = g_atomic_rc_box_new0(QcImage);
    *image = (QcImage){ width, height, channels, g_malloc_n((gsize)width * channels, height) };
    return image;
}

QcImage *qc_image_new(guint width, guint height, guint channels)
{
    QcImage *image = g_atomic_rc_box_new0(QcImage);
    *image = (QcImage){ width, height, channels, g_malloc0_n((gsize)width * channels, height) };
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
