/* Units going into the records. @lot is a name or an id, or NULL for a test outside any lot. */
#pragma once

#include "db/results/results.h"
#include "station/lots/lots.h"
#include "station/lots/serials.h"

/* Which unit is in hand. */
typedef struct {
    const char *lot, *serial;
    gboolean new_unit;  /* somebody vouches for a serial that would be in doubt */
    const char *reason; /* for a departure from the recipe, or NULL */
} QcUnitEntry;

typedef struct {
    gboolean tested; /* it has a standing verdict (in this lot, if one is given): ask first */
    QcVerdict first_verdict;
    gboolean cosmetic_done;
    gboolean blemished;       /* a cosmetic check has found a defect */
    gboolean is_new;          /* the lot has no such unit yet */
    QcDoubt doubt;            /* set if that is why it was refused */
    gboolean sample_complete; /* one more unit will not change the Major count */
    /* "STATION" or "STATION, LOT" if its last test was at another station of the plant, and failed.
     */
    char failed_at[8 * QC_MAX_NAME_CHARACTERS + 3];
} QcUnitStatus;

/* Call before power is applied. Refuses a user without the right, a bad serial, a database that
 * cannot be written, and a lot that is closed, paused, stopped, discontinued, another station's, of
 * another @module, or real on the virtual bench or the reverse; and all that qc_serial_check()
 * does. @serial, @module and @status may be
 * NULL. */
gboolean qc_unit_check(QcStation *station, const char *lot, const char *serial, const char *module,
                       QcUnitStatus *status, GError **error) QC_MUST_CHECK;
gboolean qc_unit_check_entry(QcStation *station, const QcUnitEntry *entry, const char *module,
                             QcUnitStatus *status, GError **error) QC_MUST_CHECK;

/* A serial for a unit that has none: "LOT-0007", or the station's name and a number. Never the same
 * twice, whoever else asks. Keep it for the retry if the test ends in an error. */
char *qc_unit_next_serial(QcStation *station, const char *lot, GError **error);

typedef struct {
    gboolean counted; /* it is part of the lot's sample */
    gboolean retest;
    QcLot *lot; /* as this result left it; NULL without a lot */
} QcUnitReceipt;

void qc_unit_receipt_clear(QcUnitReceipt *receipt);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcUnitReceipt, qc_unit_receipt_clear)

/* Stores a test of any verdict and queues its MES message; all is on disk when this returns. Fills
 * in the record's station, operator and room conditions where it has none. What has changed since
 * qc_unit_check() loses no record: in a lot closed meanwhile it is kept but not counted. @receipt
 * may be NULL. */
gboolean qc_unit_store(QcStation *station, const char *lot, QcRecord *record,
                       QcUnitReceipt *receipt, GError **error) QC_MUST_CHECK;

/* Judges @findings (station/lots/cosmetic.h; NULL-terminated, NULL or empty for clean) by the lot's
 * profile, and stores the check. Makes the checks of qc_unit_check(). */
QcStoredRecord *qc_unit_store_cosmetic(QcStation *station, const char *lot, const char *serial,
                                       const char *const *findings, QcUnitReceipt *receipt,
                                       GError **error);
QcStoredRecord *qc_unit_store_cosmetic_entry(QcStation *station, const QcUnitEntry *entry,
                                             const char *const *findings, QcUnitReceipt *receipt,
                                             GError **error);

/* Takes an unresolved unit off an open lot, by voiding its tests. It is then not released. Takes a
 * supervisor and a reason. */
gboolean qc_unit_set_aside(QcStation *station, const char *lot, const char *serial,
                           const char *reason, GError **error) QC_MUST_CHECK;
/* Takes a supervisor and a reason. The unit's next verdict then counts as its first. A closed lot
 * keeps its counts and verdict. */
gboolean qc_unit_void(QcStation *station, const char *result_id, const char *reason, GError **error)
    QC_MUST_CHECK;

/* As qc_glass_offer_load(), for the cosmetic check. */
gboolean qc_unit_last_test(QcStation *station, const char *lot, const char *serial,
                           QcStoredRecord **test, GError **error) QC_MUST_CHECK;

/* Marks the failures that count in an open lot but were not stored as drawn, so that no other
 * station's passes can take their place. @lot may be NULL. */
gboolean qc_lot_draw_failures(QcDb *db, const QcLot *lot, const QcStamp *stamp, GError **error)
    QC_MUST_CHECK;
