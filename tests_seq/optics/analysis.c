#include "tests_seq/optics/analysis.h"

#include <glib/gi18n.h>
#include <math.h>

#include "tests_seq/optics/defects/diagnosis.h"
#include "tests_seq/optics/defects/dirt.h"
#include "tests_seq/optics/measure/registration.h"
#include "tests_seq/optics/refusal.h"

#define LEAST_PICTURE_SIDE 32

void qc_pictures_add(QcPictures *pictures, QcPattern pattern, const QcImage *frame)
{
    if (pictures->frame_count[pattern] < QC_MAX_FRAMES)
        pictures->frames[pattern][pictures->frame_count[pattern]++] = frame;
}

QcAnalysis *qc_analysis_new(const QcPanelSpec *panel)
{
    QcAnalysis *analysis = g_new(QcAnalysis, 1);
    *analysis = (QcAnalysis){ .panel = *panel,
                              .defects = qc_defects_new(),
                              .lit_level = NAN,
                              .uniformity = NAN,
                              .worst_contrast = NAN,
                              .mean_rgb = { NAN, NAN, NAN },
                              .blur = NAN };
    return analysis;
}

void qc_analysis_free(QcAnalysis *analysis)
{
    g_array_unref(analysis->defects);
    g_clear_pointer(&analysis->glass, g_array_unref);
    g_free(analysis->luminance);
    g_free(analysis);
}

static gboolean check_format(const QcImage *picture, const QcImage *like, gboolean colour_too,
                             const char *name, GError **error)
{
    if (picture->width == like->width && picture->height == like->height &&
        (!colour_too || picture->channels == like->channels))
        return TRUE;
    return qc_fail_because(error, QC_ERROR_CAMERA, "picture_format",
                           _("the picture of %s differs from the first in size or colour; take "
                             "them all with one camera setting"),
                           name);
}

static gboolean check_region(const QcPictures *pictures, GError **error)
{
    const QcImage *first = pictures->frames[0][0];
    QcRegion region = qc_survey_region(pictures);
    return MIN(region.width, region.height) >= LEAST_PICTURE_SIDE ||
           qc_fail_because(error, QC_ERROR_CAMERA, "region",
                           _("the region lies outside the picture of %u x %u; set it again"),
                           first->width, first->height);
}

static gboolean check_pictures(const QcPanelSpec *panel, const QcPictures *pictures, GError **error)
{
    const QcImage *first = pictures->frames[0][0];
    if (MIN(panel->width, panel->height) < QC_LEAST_SIDE)
        return qc_fail(error, QC_ERROR_INPUT,
                       "a panel needs %d pixels each way to be judged by camera", QC_LEAST_SIDE);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        if (pictures->frame_count[pattern] == 0)
            return qc_fail_because(error, QC_ERROR_CAMERA, "missing_picture",
                                   _("there is no picture of the pattern %s; take one"),
                                   qc_pattern_name(pattern));
        for (guint k = 0; k < pictures->frame_count[pattern]; k++)
            if (!check_format(pictures->frames[pattern][k], first, pattern <= QC_PATTERN_ALL_OFF,
                              qc_pattern_name(pattern), error))
                return FALSE;
    }
    if (MIN(first->width, first->height) < LEAST_PICTURE_SIDE)
        return qc_fail_because(
            error, QC_ERROR_CAMERA, "coarse",
            _("a picture of %u x %u is too small to hold the panel; raise the camera's resolution"),
            first->width, first->height);
    return (!pictures->glass || check_format(pictures->glass, first, FALSE, "glass", error)) &&
           check_region(pictures, error);
}

static void judge_without_response(QcAnalysis *analysis)
{
    if (analysis->sight == QC_SIGHT_NOTHING_LIT)
        qc_report(analysis->defects, "no_display", -1, -1, "Nothing is lit.");
    else if (analysis->sight == QC_SIGHT_UNCHANGING)
        qc_report(analysis->defects, "wrong_display", -1, -1,
                  "The panel shows the same whatever the pattern.");
    else
        qc_report(analysis->defects, "wrong_display", -1, -1,
                  "The panel is no brighter with all pixels on than with all off.");
}

static gboolean judge(QcAnalysis *analysis, const QcPictures *pictures, const QcSurvey *survey,
                      GError **error)
{
    const QcPanelSpec *panel = &analysis->panel;
    g_autoptr(QcImage) marker = qc_pattern_draw(QC_PATTERN_MARKER, panel);
    QcRegistration registration;
    if (!qc_register(panel, pictures, marker, survey, &registration, error))
        return FALSE;
    analysis->located = TRUE;
    analysis->grid = registration.poses.grids[QC_PATTERN_ALL_ON];
    if (registration.wrong) {
        qc_report(analysis->defects, "wrong_display", -1, -1, "%s", registration.wrong);
        return TRUE;
    }
    g_autoptr(QcPixelLight) light =
        qc_pixel_light_measure(panel, pictures, marker, &registration.poses, survey->level, error);
    if (!light ||
        !qc_diagnose_through_dirt(light, pictures, marker, &registration.poses, analysis, error))
        return FALSE;
    if (analysis->defects->len == 0 && light->line_in_bands > panel->line_contrast)
        return qc_refuse_bands(error);
    analysis->lit_level = light->level;
    analysis->blur = light->blur;
    analysis->luminance = g_steal_pointer(&light->luminance);
    return TRUE;
}

QcAnalysis *qc_analyse(const QcPanelSpec *panel, const QcPictures *pictures, GError **error)
{
    if (!check_pictures(panel, pictures, error))
        return NULL;
    g_autoptr(QcAnalysis) analysis = qc_analysis_new(panel);
    QcSurvey survey;
    qc_survey(panel, pictures, &survey);
    analysis->sight = survey.sight;
    if (!survey.responds)
        judge_without_response(analysis);
    else if (!judge(analysis, pictures, &survey, error))
        return NULL;
    return g_steal_pointer(&analysis);
}

gboolean qc_refuse_dirt(const QcAnalysis *analysis, GError **error)
{
    const QcDefect *first = &g_array_index(analysis->defects, QcDefect, 0);
    if (MIN(first->x, first->y) < 0)
        return qc_fail_because(error, QC_ERROR_CAMERA, "dirt",
                               _("dirt on the glass could explain what the camera found; clean it "
                                 "and test again"));
    return qc_fail_because(error, QC_ERROR_CAMERA, "dirt",
                           _("dirt on the glass could explain what the camera found at x = %d, "
                             "y = %d; clean it and test again"),
                           first->x, first->y);
}
