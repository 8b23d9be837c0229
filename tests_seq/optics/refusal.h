/* The reasons why pictures cannot be judged. Each sets QC_ERROR_CAMERA, with a word for the cause
 * that scripts rely on, and returns FALSE. */
#pragma once

#include "common/error.h"

gboolean qc_refuse_coarse(double pitch, double least_pitch, GError **error);
gboolean qc_refuse_cut_off(GError **error);
gboolean qc_refuse_clipped(GError **error);
gboolean qc_refuse_blurred(GError **error);
gboolean qc_refuse_dark(GError **error);
gboolean qc_refuse_glare(GError **error);
gboolean qc_refuse_bands(GError **error);
gboolean qc_refuse_moved(GError **error);
gboolean qc_refuse_two_panels(GError **error);
gboolean qc_refuse_rotated(GError **error);
gboolean qc_refuse_side_light(GError **error);
