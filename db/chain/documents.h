/* Chained records of any other kind: calibrations, golden-unit checks, services, studies, logs.
 * They are never changed, and merges carry them, so a subject that belongs to one station should
 * hold that station's name. Held ones (db/chain/held.h) are found only by their id. */
#pragma once

#include "db/chain/stamp.h"
#include "db/core/db.h"

typedef struct {
    char *id;
    char *kind, *subject;
    gboolean simulated;
    QcStamp stamp;
    char *body;           /* JSON */
    GBytes *attachment;   /* or NULL */
    gboolean merged;      /* when read: another database wrote it */
    const char *hardware; /* when stored: the serial of the bridge that it is about, or NULL */
} QcDocument;

void qc_document_free(QcDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcDocument, qc_document_free)

/* The id is made here. See also qc_station_add_document(). */
gboolean qc_db_document_add(QcDb *db, const QcDocument *document, GError **error) QC_MUST_CHECK;
/* The one stored last, with its attachment. Sets @document to NULL if there is none. */
gboolean qc_db_document_latest(QcDb *db, const char *kind, const char *subject, gboolean simulated,
                               QcDocument **document, GError **error) QC_MUST_CHECK;
/* A document of one socket has the subject "STATION/SOCKET/PART". */
typedef struct {
    const char *station, *part;
    guint socket;
    const char *hardware; /* the serial of its bridge, or NULL if that is not known */
} QcSocketSubject;

/* The latest that is about that hardware, under any station's name and in any socket. Where either
 * serial is unknown, this database's own documents of that socket stand in. */
gboolean qc_db_document_of_socket(QcDb *db, const char *kind, const QcSocketSubject *subject,
                                  gboolean simulated, QcDocument **document, GError **error)
    QC_MUST_CHECK;
/* For qc_db_document_list(): simulated and real ones alike. */
#define QC_ANY_BENCH (-1)
/* QcDocument in the order stored, without attachments. @subject NULL: all subjects. */
GPtrArray *qc_db_document_list(QcDb *db, const char *kind, const char *subject, gboolean simulated,
                               GError **error);
/* With its attachment. */
QcDocument *qc_db_document_load(QcDb *db, const char *id, GError **error);
