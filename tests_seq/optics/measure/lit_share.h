/* Each pixel is lit in two or three of the pictures, and together they are less noisy than one. */
#pragma once

#include "tests_seq/optics/measure/readings.h"

/* A pixel's reading over that of the lit ones beside it in its scanned line, which have its band
 * and its load. NAN if the @pattern does not tell. */
float qc_share_in_line(const QcReadings *readings, QcPattern pattern, int index);

/* Gives single pixels that are near the limit for a darker one the mean @luminance of all pictures.
 * @around is what their neighbours give. For a single frame of all_on. */
void qc_average_dim_pixels(const QcReadings *readings, const float *around, float *luminance);
