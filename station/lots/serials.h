/* One unit is one unit: whether a serial that a lot has not had yet may join it. */
#pragma once

#include "db/lots/lot.h"
#include "station/entry_text.h"
#include "station/station.h"

typedef enum {
    QC_DOUBT_NONE,
    QC_DOUBT_NEAR_MATCH,  /* only letter case, width or leading zeros part it from another unit's */
    QC_DOUBT_OTHER_LABEL, /* it is a lot's name, a part number, a badge or a box's label */
} QcDoubtKind;

typedef struct {
    QcDoubtKind kind;
    char like[4 * QC_MAX_NAME_CHARACTERS + 1]; /* the other unit's serial */
} QcDoubt;

/* Refuses a serial that is in doubt, and sets @doubt, unless somebody has @vouched that it is a new
 * unit's. Also refuses one that misses the recipe's pattern, and one more than the lot has units.
 * @is_new is cleared for a unit that the lot has already. */
gboolean qc_serial_check(QcStation *station, const QcLot *lot, const char *serial, gboolean vouched,
                         QcDoubt *doubt, gboolean *is_new, GError **error) QC_MUST_CHECK;

/* "A1, A2 and 3 more" */
char *qc_serials_name(const GPtrArray *serials);
