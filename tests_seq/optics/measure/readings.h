/* What the camera read at each pixel of one colour zone, in each pattern. */
#pragma once

#include "tests_seq/optics/measure/motion.h"
#include "tests_seq/optics/measure/sampler.h"

typedef struct {
    const QcPanelSpec *panel;
    const QcPictures *pictures;
    QcPoses poses;
    int top; /* the zone's first row */
    QcSize size;
    /* Linear light, free of the flat field and of moire: all_off as read, the others less that. */
    float *planes[QC_PATTERN_COUNT];
    float *rgb;                   /* all_on in three planes; NULL for grey pictures */
    float *lit[QC_PATTERN_COUNT]; /* 1 or 0 as the pattern asks; NULL for all_on and all_off */
    gboolean clipped[QC_PATTERN_COUNT];
    float level; /* of a typical lit pixel in all_on */
    float noise; /* of one reading, as a share of that; 0 until the blur is undone */
    QcSampler *on_sampler, *off_sampler;
} QcReadings;

/* @level is the survey's, and @bands what all_on_bands gave for the whole panel, or NULL. The panel
 * and the pictures are borrowed. */
QcReadings *qc_readings_take(const QcPanelSpec *panel, const QcPictures *pictures,
                             const QcImage *marker, const QcPoses *poses, QcColourZone zone,
                             const float *bands, double level);
/* A copy whose rows are the columns of @readings, for what follows the scan. It has no colour,
 * and of the sampler only the centres. @panel is filled in, and borrowed. */
QcReadings *qc_readings_transpose(const QcReadings *readings, QcPanelSpec *panel);
void qc_readings_free(QcReadings *readings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcReadings, qc_readings_free)
