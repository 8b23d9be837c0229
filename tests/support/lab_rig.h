/* Station files for the virtual lab bench, which between them have every model of instrument. */
#pragma once

#include "tests/support/station_rig.h"

#define QC_TEST_LAB_HEAD "[station]\nbench = virtual\n[fixture]\nkind = lab\n"
#define QC_TEST_BARE_MODULES 5
#define QC_TEST_FIRST_SUPPLY_LAB 4

typedef struct {
    const char *supply;
    const char *meter; /* NULL with source-measure units */
    gboolean one_supply;
    const char *address; /* a digit is added for each instrument */
} QcTestLab;

/* Ended by a row with no supply. */
extern const QcTestLab qc_test_labs[];
extern const char *const qc_test_bare_modules[QC_TEST_BARE_MODULES];

char *qc_test_lab_station(const QcTestLab *lab, const char *extra);
