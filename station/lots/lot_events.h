/* Steps that the lot files of station/ share. */
#pragma once

#include "station/lots/lots.h"

/* Starts the @transaction of a change to a lot: takes the lock, checks the role, loads the lot. */
QcLot *qc_lot_begin_change(QcStation *station, const char *lot, QcPermission permission,
                           QcTransaction **transaction, GError **error);
/* Refuses another station's lot, unless both are of one plant and the roles allow it. */
gboolean qc_lot_check_access(const QcLot *lot, GError **error) QC_MUST_CHECK;
/* Also refuses a lot that is closed, cancelled or a duplicate. */
gboolean qc_lot_check_open(const QcLot *lot, GError **error) QC_MUST_CHECK;
/* Refuses a lot whose supplier's inspection is discontinued. */
gboolean qc_lot_check_not_discontinued(const QcLot *lot, GError **error) QC_MUST_CHECK;

/* Stores an event under the station's stamp, and queues its MES message if it has one. */
gboolean qc_lot_add_event(QcStation *station, const QcLot *lot, QcLotEventKind kind,
                          const char *detail, const char *reason, GError **error) QC_MUST_CHECK;

/* Whether a reading lies outside the range of the lot's datasheet. NAN does not. */
gboolean qc_lot_room_out_of_range(const QcLot *lot, double celsius, double humidity_percent);
