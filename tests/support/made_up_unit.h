/* Records made up without a bench, for tests of what is done with them afterwards. */
#pragma once

#include "tests_seq/record/record.h"

/* A simulated test of a UT-0206-P05. @kind is a letter:
 *   p  passes; luminance is not run, and "offset" is negative and has no limit
 *   f  fails on ibat = 0.0335 A
 *   d  fails with a missing line at y = 12
 *   n  fails since ibat has no reading
 *   e  a station error; a: aborted
 *   v  passes on a bench without meters
 *   m  passes, with one step and its measurement taken twice
 *   t  passes, against a tighter limit of 0.03 A for ibat */
QcRecord *qc_test_made_up_unit(const char *serial, char kind);
