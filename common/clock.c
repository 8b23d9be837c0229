#include "common/clock.h"

#include <errno.h>
#include <time.h>

struct QcClock {
    gboolean real;
    gint64 now_ns;
    QcClock *leader;
};

QcClock *qc_clock_new_real(void)
{
    QcClock *clock = g_new0(QcClock, 1);
    clock->real = TRUE;
    return clock;
}

QcClock *qc_clock_new_virtual(void)
{
    return g_new0(QcClock, 1);
}

QcClock *qc_clock_new_following(QcClock *leader)
{
    QcClock *clock = g_new0(QcClock, 1);
    clock->leader = leader;
    return clock;
}

void qc_clock_free(QcClock *clock)
{
    g_free(clock);
}

gint64 qc_clock_now_ns(const QcClock *clock)
{
    if (!clock->real)
        return clock->now_ns;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * QC_S + now.tv_nsec;
}

void qc_clock_sleep_until(QcClock *clock, gint64 time_ns)
{
    for (; clock && !clock->real; clock = clock->leader)
        clock->now_ns = MAX(clock->now_ns, time_ns);
    if (!clock)
        return;
    struct timespec until = { .tv_sec = time_ns / QC_S, .tv_nsec = time_ns % QC_S };
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
        continue;
}

void qc_clock_sleep(QcClock *clock, gint64 duration_ns)
{
    qc_clock_sleep_until(clock, qc_clock_now_ns(clock) + duration_ns);
}
