#include "tests_seq/optics/refusal.h"

#include <glib/gi18n.h>
#include <math.h>

gboolean qc_refuse_coarse(double pitch, double least_pitch, GError **error)
{
    char seen[G_ASCII_DTOSTR_BUF_SIZE], needed[G_ASCII_DTOSTR_BUF_SIZE];
    return qc_fail_because(
        error, QC_ERROR_CAMERA, "coarse",
        _("the picture is too coarse: %s camera pixels per display pixel, and at least "
          "%s are needed; move the camera closer or raise its resolution"),
        g_ascii_formatd(seen, sizeof seen, "%.1f", floor(pitch * 10 + 0.2) / 10),
        g_ascii_formatd(needed, sizeof needed, "%g", least_pitch));
}

gboolean qc_refuse_cut_off(GError **error)
{
    return qc_fail_because(
        error, QC_ERROR_CAMERA, "cut_off",
        _("the panel is cut off by the edge of the picture; centre it or move the camera back"));
}

gboolean qc_refuse_clipped(GError **error)
{
    return qc_fail_because(
        error, QC_ERROR_CAMERA, "clipped",
        _("the lit pixels are clipped, which hides defects; shorten the exposure or "
          "lower the gain"));
}

gboolean qc_refuse_blurred(GError **error)
{
    return qc_fail_because(
        error, QC_ERROR_CAMERA, "blurred",
        _("the picture is out of focus; focus until single pixels are distinct"));
}

gboolean qc_refuse_dark(GError **error)
{
    return qc_fail_because(
        error, QC_ERROR_FAINT, "dark",
        _("the picture is too dark or noisy to judge single pixels; lengthen the "
          "exposure and lower the gain"));
}

gboolean qc_refuse_glare(GError **error)
{
    return qc_fail_because(
        error, QC_ERROR_CAMERA, "glare",
        _("glare on the panel rivals its own light; close the dark box or shade the panel"));
}

gboolean qc_refuse_bands(GError **error)
{
    return qc_fail_because(error, QC_ERROR_CAMERA, "bands",
                           _("scan bands lie alike in the pictures, and could hide a faulty line; "
                             "take them again, or expose for 20 scans or more"));
}

gboolean qc_refuse_moved(GError **error)
{
    return qc_fail_because(error, QC_ERROR_CAMERA, "moved",
                           _("the panel moved between the pictures; hold it and the camera still"));
}

gboolean qc_refuse_two_panels(GError **error)
{
    return qc_fail_because(
        error, QC_ERROR_CAMERA, "two_panels",
        _("a second panel, or a reflection of this one, is in view; cover it, or "
          "set the camera's region in the station file"));
}

gboolean qc_refuse_rotated(GError **error)
{
    return qc_fail_because(error, QC_ERROR_CAMERA, "rotated",
                           _("the panel lies turned in the picture; set it upright, or set the "
                             "camera's rotation in the station file"));
}

gboolean qc_refuse_side_light(GError **error)
{
    return qc_fail_because(error, QC_ERROR_CAMERA, "clipped",
                           _("the side-lit picture is too bright to show dirt; dim the side light, "
                             "or lower it so that the glass does not mirror it"));
}
