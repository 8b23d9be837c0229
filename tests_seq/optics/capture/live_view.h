/* A live picture with the figures that help to aim and focus a camera. */
#pragma once

#include "tests_seq/optics/capture/live.h"

typedef struct {
    QcImage *picture;
    QcExposure exposure;
    double level;   /* linear, of the lit pixels: 0.2 to 0.6 is good */
    double clipped; /* the share of the panel's area that is at the camera's white: should be 0 */
    /* These two are NAN if nothing is lit. */
    double focus; /* the checkerboard's contrast, 0 to about 1: turn the lens for the highest */
    double pitch; /* camera pixels per display pixel, roughly: should be 5 or more */
} QcView;

/* @picture shows a checkerboard, in any pose; the result borrows it. */
QcView qc_view_measure(QcImage *picture, const QcPanelSpec *panel);

/* Returns whether to go on. @view holds for the call only, but its picture may be referenced. The
 * module is powered meanwhile, so never block. */
typedef gboolean (*QcViewFunc)(gpointer data, const QcView *view);

/* Needs all-on showing. Shows a checkerboard at the kept exposure, or at one found now, and hands
 * over about ten pictures a second, however poor. */
gboolean qc_live_view(const QcLiveHost *host, const QcLiveRequest *request, QcViewFunc on_view,
                      gpointer data, GError **error) QC_MUST_CHECK;
