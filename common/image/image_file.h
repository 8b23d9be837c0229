/* PNG and JPEG files. */
#pragma once

#include "common/image/image.h"

#define QC_IMAGE_MAX_PIXELS 50000000U
#define QC_IMAGE_MAX_SIDE 16384U
#define QC_IMAGE_MAX_BYTES (256U << 20)

/* The content decides the format, not the name. A picture that is empty, cut short, damaged or
 * past a limit gives QC_ERROR_INPUT. Transparent parts are black; 16 bits become 8. */
QcImage *qc_image_load(const char *path, GError **error);
/* The same from memory. @name starts the error messages. */
QcImage *qc_image_decode(const char *name, GBytes *bytes, GError **error);

GBytes *qc_image_encode_png(const QcImage *image);
/* Colour is subsampled 4:2:0 and each row of blocks restarts, as cameras do it. @quality runs from
 * 1 to 100. */
GBytes *qc_image_encode_jpeg(const QcImage *image, int quality);
