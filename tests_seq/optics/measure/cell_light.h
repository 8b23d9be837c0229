/* What a reading at a pixel's centre cannot see: the light in the rest of its cell. */
#pragma once

#include "tests_seq/optics/measure/photometry.h"
#include "tests_seq/optics/measure/readings.h"

/* Raises the @luminance of single pixels that are clipped, by the light on their flanks. @around is
 * what their neighbours give. */
void qc_restore_clipped_pixels(const QcReadings *readings, const float *around, float *luminance);

/* A camera that sharpens raises the pixels' peaks where it is best in focus, and hides the blur
 * that would tell of it. The light of whole cells stays the same, so the readings are brought to
 * that. For a single frame of all_on, as it was read. */
void qc_even_out_peaks(QcReadings *readings);

int qc_edge_piece_count(QcSize size, int side);
QcEdgePiece qc_edge_piece(QcSize size, int side, int number);
/* Sets @light's edge_fill. */
void qc_measure_edge_fill(const QcPictures *pictures, const QcGrid *grid, QcPixelLight *light);
