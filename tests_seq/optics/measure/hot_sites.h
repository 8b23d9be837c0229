/* Tells hot sensor pixels from display pixels that are lit when off. */
#pragma once

#include "tests_seq/optics/analysis.h"
#include "tests_seq/optics/measure/sampler.h"

/* Lowers @leak, the light above the glare in all_off, where the sensor is its cause. @off is
 * all_off as read, and @level a lit pixel's light. */
void qc_discount_hot_sites(const QcSampler *sampler, const QcPictures *pictures, const float *off,
                           float level, float *leak);

/* The most light that a camera pixel has in or just around a reading. */
float qc_brightest_near(const QcSampler *sampler, const QcImage *picture, int index);
