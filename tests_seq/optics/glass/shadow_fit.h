/* Whether a mark may be hiding a pixel that is too bright.
 *
 * The side-lit picture gives the shape of the mark's shadow, but not its depth. A pixel's excess
 * has the shape of the pixel. Both are fitted to the camera pixels of all_on, where the two shapes
 * differ: in the pixel's corners, and on the rims of its neighbours. */
#pragma once

#include "tests_seq/optics/glass/mark_size.h"
#include "tests_seq/optics/measure/motion.h"

typedef struct {
    const QcPanelSpec *panel;
    const QcPictures *pictures;
    const QcPoses *poses;
    const guint8 *cover; /* not 0 where a mark may shade the display pixel */
} QcShadowScene;

/* FALSE only if a pixel at (@x, @y) that is past the panel's limit would explain the picture
 * clearly worse than one within it, however deep the shadow of @mark. */
gboolean qc_shadow_may_hide_excess(const QcShadowScene *scene, const QcMarkPicture *mark, int x,
                                   int y);
