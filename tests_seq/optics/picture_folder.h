/* A folder with NAME.png or NAME.jpg for each pattern, and perhaps "glass" for the side light. */
#pragma once

#include "tests_seq/optics/analysis.h"

/* Adds them to @pictures, which borrows them from @images. A pattern's that is missing gives
 * QC_ERROR_CAMERA. To bound memory, large pictures keep their colour only where it is read. */
gboolean qc_picture_folder_load(const char *folder, GPtrArray *images, QcPictures *pictures,
                                GError **error) QC_MUST_CHECK;
