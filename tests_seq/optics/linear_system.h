/* The small systems of least-squares fits. */
#pragma once

#include <glib.h>

/* Replaces the lower triangle of the symmetric @size by @size @matrix with its Cholesky factor.
 * FALSE if it is not positive definite. */
gboolean qc_cholesky_factor(double *matrix, int size);
/* Replaces the right-hand side @values with the solution. */
void qc_cholesky_solve(const double *factor, int size, double *values);
