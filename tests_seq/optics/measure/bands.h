/* Takes the scan bands out of a single picture of all_on.
 *
 * A row is lit N or N + 1 times in an exposure, so a picture has bands with sharp edges. They lie
 * elsewhere in each picture, while a defect stays: a step from one row to the next is the panel's
 * own only if most of the pictures have it. Under a rolling shutter the bands lean towards the
 * camera's rows, by a slant that is measured too. */
#pragma once

#include "tests_seq/optics/measure/readings.h"

/* Corrects the plane of all_on. Returns the depth of the bands, about 0.2 for one scan in five, or
 * 0 if they are too faint to be told from the panel. */
double qc_remove_scan_bands(QcReadings *readings);
