/* What the virtual bench itself costs: CPU time against the bench time that it stands for. */
#include "tests/support/raw_host.h"

#include <stdio.h>
#include <time.h>

#define MODULE "UT-0206-P05"
#define UNITS 20
#define PICTURES 10

static double cpu_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void report(const char *what, double took_s, double bench_s)
{
    printf("%-34s %9.1f ms of CPU for %10.2f s of bench time (1 : %.0f)\n", what, took_s * 1e3,
           bench_s, bench_s / took_s);
}

static void time_units(QcBusKind bus)
{
    double began_s = cpu_s(), bench_s = 0;
    for (guint unit = 0; unit < UNITS; unit++) {
        g_autoptr(Host) host = host_new(MODULE, FALSE, bus, "");
        host_power_up(host);
        host_amps(host, 0x40, 100);
        host_amps(host, 0x41, 2);
        for (guint picture = 0; picture < PICTURES; picture++) {
            host_fill(host, picture % 2 ? 0x55 : 0xAA);
            host_wait_ms(host, 70);
        }
        host_power_down(host);
        host_assert_content(host);
        bench_s += (double)qc_clock_now_ns(host->clock) / QC_S;
    }
    g_autofree char *what =
        g_strdup_printf("a unit with %d pictures on %s", PICTURES, qc_bus_names[bus]);
    report(what, (cpu_s() - began_s) / UNITS, bench_s / UNITS);
}

static void time_idling(void)
{
    g_autoptr(Host) host = host_new(MODULE, FALSE, QC_BUS_SPI4, "");
    host_power_up(host);
    double began_s = cpu_s();
    host_wait_ms(host, 240 * 3600e3);
    host_assert_content(host);
    report("240 h lit, a heartbeat each 200 ms", cpu_s() - began_s, 240 * 3600);
}

int main(void)
{
    for (QcBusKind bus = 0; bus < QC_BUS_COUNT; bus++)
        time_units(bus);
    time_idling();
    return 0;
}
