/* The default test's bench time against its floor, where each millisecond goes, and the station's
 * own CPU time. Usage: bench_cycle [UNITS-A-ROW [lab]] */
#include "station/lots/lot_units.h"
#include "tests/support/lab_rig.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

#define ADDRESS_BYTES 3             /* page and column, before each page */
#define ROUND_TRIP_NS (250 * QC_US) /* a picture is known to be on the glass only after one */

typedef struct {
    double delays_ms, ramps_ms, bits_ms, conversions_ms, exposures_ms;
} Floor;

static double wire_ms(const QcRequest *request, double bytes)
{
    static const guint cycles_a_byte[QC_BUS_COUNT] = { 8, 9, 9, 1, 1 };
    return bytes * cycles_a_byte[request->bus] * request->profile->timing[request->bus].cycle_ns /
           1e6;
}

/* Only what nothing else can hide: the running currents convert during an exposure, and the logic's
 * sleep current during the discharge. Settling times of our own choosing are left out. */
static Floor floor_of(QcTestRig *rig)
{
    const QcProfile *profile = rig->profile;
    const QcRequest *request = &rig->request;
    const QcSupplyMode *mode = &profile->modes[request->supply];
    const QcWiring *wiring = &rig->settings->sockets[0].wiring;
    gboolean pumped = request->supply == QC_SUPPLY_PUMP;
    double settle_s =
        pumped && profile->vbat_with_vdd ? profile->vbat_settle_s : profile->vdd_settle_s;
    double pump_off_s = pumped ? profile->pump_off_s : 0, sleep_average_s = 0;
    for (guint i = 0; i < rig->sequence->step_count; i++)
        if (g_str_equal(rig->sequence->steps[i].name, "sleep_currents"))
            sleep_average_s = rig->sequence->steps[i].time_s;
    double frame_ms =
        wire_ms(request, profile->panel.height / 8.0 * (profile->panel.width + ADDRESS_BYTES));
    QcLiveRequest live = { qc_socket_camera(rig->socket, NULL), profile, request->supply,
                           mode->scan_ns,
                           .all_on_since_ns = qc_clock_now_ns(qc_socket_clock(rig->socket)) };
    return (Floor){
        .delays_ms = 1e3 * (settle_s + profile->panel_settle_s + profile->light_settle_s +
                            pump_off_s + profile->discharge_s),
        .ramps_ms = 1e3 * (wiring->rail_ramp_s[QC_RAIL_VDD] +
                           wiring->rail_ramp_s[pumped ? QC_RAIL_VBAT : QC_RAIL_VCC]),
        .bits_ms =
            wire_ms(request, (double)g_bytes_get_size(mode->init) + 8 * (128 + ADDRESS_BYTES)),
        .conversions_ms = 1e3 * fmax(sleep_average_s - pump_off_s, 0),
        .exposures_ms =
            (double)qc_live_floor_ns(&live, (gint64)(frame_ms * QC_MS) + ROUND_TRIP_NS) / QC_MS,
    };
}

/* Units follow at uneven times, so that they meet the camera at every point of its beat. */
static double print_row(QcTestRig *rig, guint units)
{
    double sum_ms = 0, worst_ms = 0;
    for (rig->seed = 0; rig->seed < units; rig->seed++) {
        qc_clock_sleep(qc_socket_clock(rig->socket), QC_S + rig->seed * QC_S / 30 / units);
        g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
        g_assert_cmpint(record->verdict, ==, QC_VERDICT_PASS);
        sum_ms += record->bench_ms;
        worst_ms = fmax(worst_ms, record->bench_ms);
    }
    Floor floor = floor_of(rig);
    double floor_ms = floor.delays_ms + floor.ramps_ms + floor.bits_ms + floor.conversions_ms +
                      floor.exposures_ms;
    printf("%-22s %-5s %-8s %6.0f %5.0f %5.1f %5.0f %6.0f %6.0f %6.0f %6.0f %6.3f\n",
           rig->profile->id, qc_bus_names[rig->request.bus], qc_supply_names[rig->request.supply],
           floor.delays_ms, floor.ramps_ms, floor.bits_ms, floor.conversions_ms, floor.exposures_ms,
           floor_ms, sum_ms / units, worst_ms, worst_ms / floor_ms);
    return worst_ms / floor_ms;
}

static void print_cycle_times(guint units)
{
    puts("module                 bus   supply   delays ramps  bits meter camera  floor   mean  "
         "worst  ratio");
    g_auto(GStrv) modules = qc_profile_list();
    double worst = 0;
    for (char **module = modules; *module; module++) {
        g_autoptr(QcTestRig) rig = qc_test_rig_new("", *module, "default");
        QcRequest *request = &rig->request;
        if (rig->profile->carrier.fitted)
            continue; /* the floor is that of the reference fixture */
        for (request->bus = 0; request->bus < QC_BUS_COUNT; request->bus++)
            for (request->supply = 0;
                 request->supply < QC_SUPPLY_COUNT && rig->profile->buses & 1U << request->bus;
                 request->supply++)
                worst = fmax(worst, print_row(rig, units));
    }
    printf("worst ratio %.3f\n\n", worst);
}

/* The floor allows nothing for the time that an instrument takes over a command. */
static void print_lab_times(guint units)
{
    for (const QcTestLab *lab = qc_test_labs; lab->supply; lab++) {
        g_autofree char *station = qc_test_lab_station(lab, "");
        double first = 0, worst = 0;
        for (guint i = 0; i < QC_TEST_BARE_MODULES; i++) {
            g_autoptr(QcTestRig) rig = qc_test_rig_new(station, qc_test_bare_modules[i], "default");
            for (QcRequest *request = &rig->request; request->supply < QC_SUPPLY_COUNT;
                 request->supply++) {
                first = fmax(first, print_row(rig, 1));
                worst = fmax(worst, print_row(rig, units));
            }
        }
        printf("%s with %s: worst ratio %.3f for a first unit, then %.3f\n\n", lab->supply,
               lab->meter ?: "no multimeter", first, worst);
    }
}

static double thread_cpu_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* Links that keep count of the time spent below them, in the virtual bench. */
static const QcLinkOps *bench_ops;
static QcLinkOps timed_ops;
static QcUsb *bench_usb;
static double below_ms;

static gboolean timed_write(QcLink *link, const guint8 *bytes, gsize count, GError **error)
{
    below_ms -= thread_cpu_ms();
    gboolean done = bench_ops->write(link, bytes, count, error);
    below_ms += thread_cpu_ms();
    return done;
}

static gboolean timed_read(QcLink *link, guint8 *bytes, gsize room, gsize *count, GError **error)
{
    below_ms -= thread_cpu_ms();
    gboolean done = bench_ops->read(link, bytes, room, count, error);
    below_ms += thread_cpu_ms();
    return done;
}

static QcLink *timed_open(QcUsb *usb, const char *serial, guint channel, GError **error)
{
    QcLink *link = bench_usb->open(bench_usb, serial, channel, error);
    bench_ops = link->ops;
    timed_ops = *bench_ops;
    timed_ops.write = timed_write;
    timed_ops.read = timed_read;
    link->ops = &timed_ops;
    return link;
}

static void ask_nobody(gpointer data, const QcQuestion *question)
{
}

static gboolean answer_good(gpointer data, QcAnswer *answer)
{
    return TRUE;
}

/* The camera's place is taken by an operator who answers at once, and a wait as long as a capture.
 * The record that is stored is a camera's, with its map. */
static void print_own_cpu(QcBusKind bus, guint units)
{
    g_autoptr(QcTestRig) rig =
        qc_test_rig_new("", "UT-0206-P05",
                        "[contact]\n[power_up]\n[ram]\n[voltages]\n[currents]\n[patterns]\n[wait]"
                        "\ntime = 600 ms\n[sleep_currents]\n");
    rig->request.bus = bus;
    g_autoptr(QcRecord) model = qc_test_rig_run(rig, "");
    g_autoptr(QcLot) lot = qc_lot_open(
        rig->station, &(QcLotRequest){ qc_bus_names[bus], rig->profile->id, .size = 500000 }, NULL);
    qc_socket_close(rig->socket);
    bench_usb = qc_virtual_bench_usb(rig->bench);
    g_autoptr(QcFixture) fixture =
        qc_fixture_open(&(QcUsb){ timed_open }, NULL, qc_socket_clock(rig->socket),
                        &rig->settings->sockets[0].wiring, NULL);
    rig->request.observer = (QcObserver){ .ask = ask_nobody, .answered = answer_good };
    double drive_ms = 0, store_ms = 0;
    for (guint unit = 0; unit < units; unit++) {
        below_ms = 0;
        double start_ms = thread_cpu_ms();
        g_autoptr(QcRecord) record = qc_request_new_record(&rig->request);
        qc_run_sequence(&(QcRig){ fixture }, &rig->request, record);
        double driven_ms = thread_cpu_ms();
        g_assert_cmpint(record->verdict, ==, QC_VERDICT_PASS);
        g_free(model->id);
        g_free(model->serial);
        model->id = g_strdup(record->id);
        model->serial = g_strdup_printf("%s-%u", lot->name, unit);
        if (!qc_unit_check(rig->station, lot->id, model->serial, model->module, NULL, NULL) ||
            !qc_unit_store(rig->station, lot->id, model, NULL, NULL))
            g_error("the unit was not stored");
        drive_ms += driven_ms - start_ms - below_ms;
        store_ms += thread_cpu_ms() - driven_ms;
    }
    printf("%-5s %.2f ms driving + %.2f ms storing = %.2f ms of CPU a unit\n", qc_bus_names[bus],
           drive_ms / units, store_ms / units, (drive_ms + store_ms) / units);
}

static void print_steps(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", "UT-0206-P05", "default");
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
    for (guint i = 0; i < record->steps->len; i++) {
        const QcStepRecord *step = &g_array_index(record->steps, QcStepRecord, i);
        printf("%-15s from %7.1f for %6.1f ms\n", step->name, step->start_ms, step->duration_ms);
    }
    putchar('\n');
}

int main(int argc, char **argv)
{
    g_autofree char *folder = g_dir_make_tmp("oledqc-bench-XXXXXX", NULL);
    g_setenv("XDG_DATA_HOME", folder, TRUE);
    g_setenv("XDG_CONFIG_HOME", folder, TRUE);
    guint units = argc > 1 ? (guint)g_ascii_strtoull(argv[1], NULL, 10) : 8;
    if (argc > 2) {
        print_lab_times(MAX(units, 1));
    } else {
        print_cycle_times(MAX(units, 1));
        print_steps();
        for (QcBusKind bus = 0; bus < QC_BUS_COUNT; bus++)
            print_own_cpu(bus, 100);
    }
    g_autofree char *database = qc_station_default_db_path(TRUE);
    g_autofree char *data = g_path_get_dirname(database);
    return g_remove(database) != 0 || g_rmdir(data) != 0 || g_rmdir(folder) != 0;
}
