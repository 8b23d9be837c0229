#include "common/image.h"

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
