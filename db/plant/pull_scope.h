/* How much of the other stations' records a database takes from the hub. */
#pragma once

typedef enum {
    QC_PULL_EVERYTHING,
    QC_PULL_DECISIONS, /* every record, but a pass that no sample counts without its parts */
    QC_PULL_NOTHING,
} QcPullScope;
