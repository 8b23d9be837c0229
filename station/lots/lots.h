/* A lot's life, from opening to decision. Each call checks the user's role, is one transaction, and
 * takes the lot's name or id. Read lots with db/lots/lot.h and db/results/search.h. */
#pragma once

#include "db/lots/lot.h"
#include "station/lots/lot_recipe.h"

#define QC_MAX_LOT_SIZE 100000000

/* Zero and NULL give the defaults. */
typedef struct {
    const char *name;
    const char *module;                  /* an id or a profile's path */
    const char *encoding;                /* of that file */
    const QcProfile *profile;            /* instead of @module, where it is loaded already */
    const char *sequence, *bus, *supply; /* default: the recipe's */
    const char *reason;                  /* for a departure from the recipe */
    guint size;
    const char *supplier, *note;
    const char *delivered; /* YYYY-MM-DD */
    const char *code;      /* what the supplier's label or list calls it */
    const char *references[QC_REFERENCE_COUNT];
    GArray *boxes;         /* QcLotBox */
    const QcLot *corrects; /* for qc_lot_correct(): gives the profile and the plan their defaults */
    QcLotMode mode;
    gboolean has_mode; /* for qc_lot_correct(), which otherwise keeps the mode */
    /* Default: the station file's, then the profile's. Any other takes a supervisor. */
    const char *level, *major_aql, *minor_aql;
    /* A rejected lot that comes back; gives module, supplier and size their defaults. Takes a
     * supervisor, who picks tightened inspection (the default) or normal. */
    const char *resubmits;
    gboolean resubmit_on_normal;
    /* A closed production lot, whose good units this one samples; sets mode, module and size. */
    const char *source;
    gboolean has_seed;
    guint32 seed;
    /* Open it even while the supplier's inspection is discontinued; it then waits. */
    gboolean may_wait;
} QcLotRequest;

/* A name that is taken is QC_ERROR_REFUSED. Wrap several calls in qc_db_begin() for all or none. */
QcLot *qc_lot_open(QcStation *station, const QcLotRequest *request, GError **error);

/* Its defectives have reached the rejection number. Never so in production. */
gboolean qc_lot_class_rejects(const QcLotClass *class);
/* What closing would give now; QC_LOT_OPEN while that is not certain. No lot is accepted
 * while it has an unresolved unit. */
QcLotState qc_lot_outcome(const QcLot *lot);
/* Refused while qc_lot_outcome() is open, but that a supervisor may end a production lot short by
 * giving a @reason. Returns the closed lot. */
QcLot *qc_lot_close(QcStation *station, const char *name, const char *reason, GError **error);
/* On a rejected lot; takes a supervisor and a reason. A later decision supersedes it. */
gboolean qc_lot_decide(QcStation *station, const char *name, QcDecision decision,
                       const char *reason, GError **error) QC_MUST_CHECK;

/* @note may be NULL. */
gboolean qc_lot_pause(QcStation *station, const char *name, const char *note, GError **error)
    QC_MUST_CHECK;
/* Ends a pause. Ending a production stop takes a supervisor and a @reason. */
gboolean qc_lot_resume(QcStation *station, const char *name, const char *reason, GError **error)
    QC_MUST_CHECK;
/* Typed-in room conditions; one may be NAN. For the next 12 hours they also go into the lot's
 * records that have no reading of their own. */
gboolean qc_lot_note_room(QcStation *station, const char *name, double celsius,
                          double humidity_percent, GError **error) QC_MUST_CHECK;

/* "Test 80. Accept with up to 1 major and 2 minor.", translated. */
char *qc_lot_describe_plan(const QcLot *lot);
