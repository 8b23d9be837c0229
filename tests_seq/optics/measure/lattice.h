/* Finds the pixel lattice in the difference of the two checkerboards.
 *
 * That difference is two plane waves, along the panel's diagonals, and is free of glare, halo and
 * hot sensor pixels. Their phases place the pixels to a small fraction of the pitch. Every working
 * pixel agrees on those phases, so dead lines and corners only weaken the waves and never move
 * them, and no edge of the panel is relied on. */
#pragma once

#include "common/image/image.h"
#include "tests_seq/optics/measure/grid.h"
#include "tests_seq/optics/plane.h"

typedef struct {
    /* For a panel that may have moved between the two, all_off stands in for the inverse. */
    const QcImage *checker, *inverse;
    guint channel;
    gboolean sound_seed_only; /* refuse a seed that has dead lines or areas around it */
    double amplitude;         /* of the waves at the seed; set by qc_lattice_find() */
} QcLattice;

/* Gives a @grid that holds for a dozen pixels around @seed, upright, with pixel (0, 0) near the
 * seed and lit in the checker. The true pitch must be 0.5 to 2.5 times @rough_pitch. */
gboolean qc_lattice_find(QcLattice *lattice, QcPoint seed, double rough_pitch, QcGrid *grid);

/* Follows the waves from @grid's origin, which is a whole pixel lit in the checker, over the whole
 * panel. */
void qc_lattice_follow(const QcLattice *lattice, QcSize panel, QcGrid *grid);
