/* The rules of a lot, written a second time from docs/reference/lots.md. They share nothing with
 * the product, and take only the plan's figures from it. */
#pragma once

#include <glib.h>

/* An odd serial is the even one below it in capitals. */
enum { MODEL_SERIALS = 64, MODEL_RESULTS = 200, MODEL_CHANGES = 400 };

typedef enum { PASSED, FAILED, LOOKED_DEAD, STOPPED_FAILING, STATION_FAULT } Finding;
typedef enum { OPEN, ACCEPTED, REJECTED } State;

typedef struct {
    char id[40];
    guint serial;
    gboolean cosmetic, voided;
    gboolean drawn; /* taken while the sample still had room */
    Finding finding;
} Result;

typedef struct {
    char id[40];
    guint size;
    gboolean production;
    guint sample[2], reject[2]; /* Major, Minor */
    State state;
    gboolean paused, cancelled, conceded;
    Result results[MODEL_RESULTS];
    guint result_count;

    guint pinned_sequence, sequence_in_use;
    guint consents; /* a bit for each departure that a supervisor has allowed */

    gboolean foreign;    /* it came by a merge */
    gboolean privileged; /* something in it took a supervisor */
    /* It went on in two copies, or came from a station without accounts: the rules below no longer
     * say what it holds, and only the invariants are checked. */
    gboolean unforeseen;
    guint changes[MODEL_CHANGES], change_count; /* the numbers of the actions that changed it */
} ModelLot;

typedef struct {
    guint inspected[2], defectives[2];
    guint tested, unresolved, good, released;
} Counts;

Counts model_count(const ModelLot *lot);
gboolean model_is_unresolved(const ModelLot *lot, guint serial);
gboolean model_has_verdicts(const ModelLot *lot);
gboolean model_takes_serial(const ModelLot *lot, guint serial);
/* What closing gives; OPEN if it is refused. */
State model_verdict(const ModelLot *lot, gboolean end_short);
