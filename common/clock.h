/* Bench time. Code that waits takes a clock, so that the virtual bench can run ahead of the wall.
 */
#pragma once

#include <glib.h>

#define QC_US G_GINT64_CONSTANT(1000)
#define QC_MS G_GINT64_CONSTANT(1000000)
#define QC_S G_GINT64_CONSTANT(1000000000)

typedef struct QcClock QcClock;

/* CLOCK_MONOTONIC. Any thread. */
QcClock *qc_clock_new_real(void);
/* Starts at 0 and moves only when slept on. One thread at a time. */
QcClock *qc_clock_new_virtual(void);
/* Starts at 0 and moves only when slept on, but each sleep also waits for @leader, which it
 * borrows. One thread at a time. */
QcClock *qc_clock_new_following(QcClock *leader);
void qc_clock_free(QcClock *clock);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcClock, qc_clock_free)

gint64 qc_clock_now_ns(const QcClock *clock);
/* Never returns early, signals or not. A time in the past returns at once. */
void qc_clock_sleep_until(QcClock *clock, gint64 time_ns);
void qc_clock_sleep(QcClock *clock, gint64 duration_ns);
