/* From the labels on a delivery's boxes to its lot. */
#pragma once

#include "station/lots/lots.h"
#include "station/receiving/scan.h"

/* What the labels scanned so far say. Each string is NULL where they say nothing. */
typedef struct {
    char *code;   /* the lot code; once the labels are matched, else the order or the receipt */
    char *part;   /* the first part number, as written */
    char *module; /* NULL while the part is unknown */
    guint size;
    char *references[QC_REFERENCE_COUNT];
    GArray *boxes;     /* QcLotBox */
    gboolean repeated; /* the last scan was of a box that was counted before */
    GPtrArray *notes;  /* sentences to show the user */

    QcLot *stored;       /* the lot that these goods already have, or NULL */
    gboolean adds_boxes; /* to that lot */
    char *name;          /* for a new lot */
} QcLabels;

/* Reads the NULL-terminated @scans, which must be of one lot: whole labels, whose boxes add up, or
 * single fields. Then looks for that lot. What @given has overrides them; it may be NULL. */
QcLabels *qc_labels_read(QcStation *station, const char *const *scans, const QcLotRequest *given,
                         GError **error);
void qc_labels_free(QcLabels *labels);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLabels, qc_labels_free)

/* Opens the lot of @labels, adds their boxes to it, or only finds it, and says which in the notes.
 * A module that @given names for an unknown part is remembered. */
QcLot *qc_lot_receive(QcStation *station, QcLabels *labels, const QcLotRequest *given,
                      GError **error);

/* One scan, as `oledqc scan` shows it: a stored lot's exact name goes before a field's identifier.
 * Sets @module to the part's profile, or NULL. @station may be NULL. */
QcScan *qc_scan_resolve(QcStation *station, const char *text, char **module, GError **error);
