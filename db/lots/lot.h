/* A lot as it stands: plan, counts, verdict and all that was done to it. */
#pragma once

#include "db/chain/stamp.h"
#include "db/core/db.h"
#include "db/lots/references.h"
#include "tests_seq/record/caveats.h"

/* Arrays of classes are indexed by QcDefectGrade. */
#define QC_GRADE_COUNT 2

typedef enum { QC_MODE_INCOMING, QC_MODE_PRODUCTION, QC_MODE_OUTGOING } QcLotMode;
typedef enum { QC_LOT_OPEN, QC_LOT_ACCEPTED, QC_LOT_REJECTED } QcLotState;
typedef enum {
    QC_SEVERITY_NORMAL,
    QC_SEVERITY_TIGHTENED,
    QC_SEVERITY_REDUCED,
    QC_SEVERITY_DISCONTINUED, /* shown with the tightened plan, on which it will resume */
} QcInspectionSeverity;
typedef enum {
    QC_DECISION_NONE,
    QC_DECISION_RETURN,
    QC_DECISION_SORT,
    QC_DECISION_CONCESSION,
} QcDecision;
typedef enum {
    QC_LOT_EVENT_PLANNED,
    QC_LOT_EVENT_PAUSED,
    QC_LOT_EVENT_RESUMED,
    QC_LOT_EVENT_STOPPED,
    QC_LOT_EVENT_ROOM,
    QC_LOT_EVENT_CLOSED,
    QC_LOT_EVENT_DECIDED,
    QC_LOT_EVENT_CANCELLED,
    QC_LOT_EVENT_DEVIATED, /* its detail is a departure, as in station/recipes/departures.h */
} QcLotEventKind;

/* What it would take to carry a lot on at this station. */
typedef enum {
    QC_ACCESS_HERE,
    QC_ACCESS_NEEDS_PLANT,
    QC_ACCESS_NEEDS_ACCOUNTS, /* only one of the two stations has them */
    QC_ACCESS_NEEDS_TRUST,
} QcLotAccess;

/* The words of the JSON and the database, by value; NULL-terminated. */
extern const char *const qc_grade_names[];
extern const char *const qc_lot_mode_names[];
extern const char *const qc_lot_state_names[];
extern const char *const qc_severity_names[];
extern const char *const qc_decision_names[];
extern const char *const qc_lot_event_names[];

typedef struct {
    char aql[8]; /* as the tables head it: "0.65" */
    QcInspectionSeverity severity;
    char letter;       /* the row that the arrows lead to */
    guint sample_size; /* never more than the lot */
    guint accept, reject;
} QcPlan;

/* In production there is no plan: sample_size is the lot's size, and accept and reject are 0. */
typedef struct {
    QcPlan plan;
    char *reason; /* why it has this severity */
    guint inspected, defectives;
} QcLotClass;

typedef struct {
    char *id;
    QcLotEventKind kind;
    char
        *detail; /* closed: the state's name; decided: the decision's; resumed: paused or stopped */
    char *reason;
    double room_celsius, room_humidity_percent;
    gboolean room_out_of_range;
    QcStamp stamp;
} QcLotEvent;

typedef struct {
    char *id; /* UUID */
    char *name, *module;
    char *supplier; /* "" if none was given */
    char *history;  /* the key of its switching history */
    char *note;
    char *code;                           /* what the supplier's label or list calls it, or NULL */
    char *references[QC_REFERENCE_COUNT]; /* NULL where there is none */
    GArray *boxes;                        /* QcLotBox: those whose labels were scanned */
    char *corrects_id;                    /* the mistyped lot that it replaces, or NULL */
    guint size;
    QcLotMode mode;
    gboolean simulated;
    gboolean visual_only; /* some verdict came from a bench without meters */
    gboolean offline;     /* or from a test that began with no answer from the MES */
    gboolean merged;      /* another database opened it */
    char *delivered;      /* YYYY-MM-DD, or NULL */
    guint warranty_months;
    char *resubmits_id, *resubmits; /* the rejected original and its name, or NULL */
    char *source_id, *source;       /* outgoing: the production lot */
    guint32 seed;                   /* of the pick list */
    guint stop_after;               /* production: failures in a row; 0 for never */

    /* Its recipe. A lot from before recipes were pinned has no sequence, and revision -1. */
    int recipe_revision;
    char *recipe_sequence; /* the name of the one in use */
    char *serials;         /* their pattern, or NULL */
    gboolean unreviewed;   /* no engineer had released it */
    gboolean deviation;    /* there was a departure from it */

    char level[4], code_letter;
    gboolean common_letter;
    char *site_plan, *site_table; /* the name and text of a table in place of those; or NULL */
    QcLotClass classes[QC_GRADE_COUNT];
    /* Minor defectives that are not yet tested, and may still turn out Major. */
    guint untested_minors;

    QcLotState state;
    gboolean started;   /* a unit has been judged, so the plan is fixed */
    gboolean cancelled; /* it stays open, but has given up its name and takes no units */
    gboolean paused;
    gboolean stopped; /* by a run of failures */
    QcStamp opened, closed, decided;
    QcDecision decision;
    char *decision_reason;

    /* Over all units, in the sample or not. */
    guint units, first_passes, final_passes;
    guint errors; /* errors and aborts */
    guint voids;
    gboolean checked_in_part; /* some pass was */
    /* Serials that looked dead, or were stopped after a failed reading, and have no verdict; and
     * those of them that a supervisor has since set aside. */
    GPtrArray *unresolved, *set_aside;
    guint good; /* passed their last test and no cosmetic check failed; 0 while units are owed */
    guint released; /* how many units may be used */

    /* In a plant (db/lots/shared.h). */
    gboolean in_plant;
    QcLotAccess access;
    char *duplicate_of;          /* the id of its lead, or NULL */
    char *also_opened_at;        /* the stations of its duplicates or its lead, or NULL */
    GPtrArray *failed_elsewhere; /* serials that its own results would have let through */

    /* The datasheet's ranges, and the lowest and highest readings; NAN for none. */
    QcLimit allowed_celsius, allowed_humidity_percent;
    QcLimit room_celsius, room_humidity_percent;
    gboolean room_out_of_range;

    GPtrArray *events; /* QcLotEvent, oldest first */
} QcLot;

void qc_lot_free(QcLot *lot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLot, qc_lot_free)

/* By name or id. Of merged lots with one name this database's own is taken; if there is none, the
 * error lists the ids. QC_ERROR_NOT_FOUND if there is no such lot, or a pull has brought only its
 * start. */
QcLot *qc_db_lot_load(QcDb *db, const char *name_or_id, GError **error);
/* For the files of db/, inside a read: the lot that is stored under @entry. */
QcLot *qc_db_lot_at(QcDb *db, gint64 entry, GError **error);
/* For an id that another record names. Leaves @lot NULL if that lot has not arrived. */
gboolean qc_db_lot_load_if_here(QcDb *db, const char *id, QcLot **lot, GError **error)
    QC_MUST_CHECK;
/* The profile as it was when the lot was opened. */
char *qc_db_lot_profile_text(QcDb *db, const QcLot *lot, GError **error);

QcCaveats qc_lot_caveats(const QcLot *lot);
/* Accepted, or used under a concession. */
gboolean qc_lot_is_usable(const QcLot *lot);
/* What its label stands for: the released units if it is usable, else all that are held. */
guint qc_lot_quantity(const QcLot *lot);
gboolean qc_lot_is_unresolved(const QcLot *lot, const char *serial);
/* A `deviated` event's detail without its digest, for a person. */
char *qc_lot_departure_text(const char *departure);

/* From 0 to 1; NAN before the first unit. */
double qc_lot_first_pass_yield(const QcLot *lot);
double qc_lot_final_yield(const QcLot *lot);
/* YYYY-MM-DD, counted from delivery, or else from opening. NULL if the profile has no warranty. */
char *qc_lot_warranty_end(const QcLot *lot);

/* Both write members into an object that the caller has opened. */
void qc_lot_write_json(const QcLot *lot, QcJson *json);
void qc_plan_write_json(const QcPlan *plan, QcJson *json);
