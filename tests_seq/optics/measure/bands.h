/* Takes the scan bands out of a single picture of all_on.
 *
 * A row is lit N or N + 1 times in an exposure, so a picture has bands with sharp edges. They lie
 * elsewhere in each picture, while a defect stays. Under a rolling shutter the bands lean towards
 * the camera's rows, by a slant that is measured too. */
#pragma once

#include "tests_seq/optics/measure/readings.h"
#include "tests_seq/optics/scan/band_votes.h"

/* Corrects the plane of all_on. */
QcScanBands qc_remove_scan_bands(QcReadings *readings);
