/* Doubles as text, whatever the locale. */
#pragma once

#include <glib.h>

#define QC_NUMBER_SIZE 32

/* Writes the shortest decimal that reads back as the finite @value; returns its length. */
gsize qc_number_format(double value, char text[QC_NUMBER_SIZE]);
/* @value rounded to @digits significant digits, so that it prints with no more. */
double qc_number_round(double value, int digits);
