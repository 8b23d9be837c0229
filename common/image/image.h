/* An 8-bit sRGB picture in memory. */
#pragma once

#include "common/error.h"

typedef struct {
    guint width, height;
    guint channels; /* 1: grey; 3: red, green, blue. Rows have no padding. */
    guint8 *pixels;
} QcImage;

/* Black, with one reference. References may be taken and dropped on any thread. */
QcImage *qc_image_new(guint width, guint height, guint channels);
/* The same, for a caller that writes every pixel. */
QcImage *qc_image_new_unset(guint width, guint height, guint channels);
QcImage *qc_image_ref(QcImage *image);
void qc_image_unref(QcImage *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcImage, qc_image_unref)

/* From now on, the memory of a freed picture goes back to the system. For a process that runs for
 * weeks at a camera's pace: else each of its threads keeps as much as it has ever held. */
void qc_image_keep_no_freed_frames(void);
