#include "tests_seq/optics/linear_system.h"

#include <math.h>

gboolean qc_cholesky_factor(double *matrix, int size)
{
    for (int row = 0; row < size; row++) {
        for (int column = 0; column <= row; column++) {
            double sum = matrix[row * size + column];
            for (int k = 0; k < column; k++)
                sum -= matrix[row * size + k] * matrix[column * size + k];
            if (column == row && !(sum > 1e-12))
                return FALSE;
            matrix[row * size + column] =
                column == row ? sqrt(sum) : sum / matrix[column * size + column];
        }
    }
    return TRUE;
}

void qc_cholesky_solve(const double *factor, int size, double *values)
{
    for (int row = 0; row < size; row++) {
        for (int k = 0; k < row; k++)
            values[row] -= factor[row * size + k] * values[k];
        values[row] /= factor[row * size + row];
    }
    for (int row = size - 1; row >= 0; row--) {
        for (int k = row + 1; k < size; k++)
            values[row] -= factor[k * size + row] * values[k];
        values[row] /= factor[row * size + row];
    }
}
