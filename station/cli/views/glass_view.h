/* What a test found on the glass, for a person. */
#pragma once

#include "tests_seq/optics/capture/glass_record.h"

/* The side light's marks, numbered from 1. Nothing if there are none. */
void qc_cli_print_glass_marks(const QcGlassRecord *glass);
/* A sketch of the panel with each place to clean ringed. Nothing if there are none. */
void qc_cli_print_places_to_clean(const QcGlassRecord *glass);
