/* Fits a bitmap to one photograph of it, starting from rough corners. */
#pragma once

#include "common/image/image.h"
#include "tests_seq/optics/measure/grid.h"
#include "tests_seq/optics/panel_spec.h"

/* @corners are the panel's outer ones, clockwise from its top left, and convex. @lit has one byte
 * for each display pixel, 0 or 1. Where the bitmap has no detail, the grid stays near the corners.
 */
QcGrid qc_align(const QcPanelSpec *panel, const QcImage *photograph, const QcImage *lit,
                const QcPoint corners[4]);

/* Linear red, green and blue at a place in @photograph, interpolated; its edge extends outwards. */
void qc_photograph_colour(const QcImage *photograph, QcPoint at, float rgb[3]);
