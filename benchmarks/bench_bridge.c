/* Our half of bridge_vs_luma.py: the station's own drivers power a module up and show it the camera
 * patterns on the virtual starter bench. Prints what the bridge saw after each stage, as JSON. */
#include "common/json_writer.h"
#include "fixtures/benches/bench_kinds.h"
#include "fixtures/fixture.h"
#include "fixtures/virtual/bench.h"
#include "tests_seq/controllers/panel.h"
#include "tests_seq/optics/patterns.h"

#include <stdio.h>

#define MODULE "UT-0206-P05"
#define LIT_CD_M2 10

typedef struct {
    QcClock *clock;
    QcVirtualBench *bench;
    QcJson json;
} Rig;

static void write_picture(Rig *rig)
{
    guint width, height;
    g_autofree float *light = qc_virtual_bench_light(rig->bench, &width, &height);
    g_autofree char *row = g_malloc0(width + 1);
    qc_json_begin_array(&rig->json, "picture");
    for (guint y = 0; y < height; y++) {
        for (guint x = 0; x < width; x++)
            row[x] = light[y * width + x] > LIT_CD_M2 ? '#' : '.';
        qc_json_string(&rig->json, NULL, row);
    }
    qc_json_end_array(&rig->json);
}

static void write_stage(Rig *rig, const char *key)
{
    QcVirtualCounters counters = qc_virtual_bench_counters(rig->bench);
    g_autoptr(GPtrArray) complaints = qc_virtual_bench_take_complaints(rig->bench);
    qc_json_begin_object(&rig->json, key);
    qc_json_int(&rig->json, "time_ns", qc_clock_now_ns(rig->clock));
    qc_json_int(&rig->json, "round_trips", (gint64)counters.round_trips);
    qc_json_int(&rig->json, "writes", (gint64)counters.writes);
    qc_json_int(&rig->json, "wire_ns", counters.wire_ns[0]);
    qc_json_begin_array(&rig->json, "complaints");
    for (guint i = 0; i < complaints->len; i++)
        qc_json_string(&rig->json, NULL, ((QcVirtualComplaint *)complaints->pdata[i])->text);
    qc_json_end_array(&rig->json);
    write_picture(rig);
    qc_json_end_object(&rig->json);
}

static void run(QcBus *bus)
{
    g_autoptr(GError) error = NULL;
    gboolean acknowledged;
    if (!qc_bus_run(bus, &acknowledged, &error))
        g_error("%s", error->message);
    g_assert_true(acknowledged);
}

static void show_patterns(Rig *rig, const QcPanel *panel)
{
    run(panel->bus);
    qc_bus_hold_reset(panel->bus, FALSE);
    qc_panel_init(panel, QC_SUPPLY_PUMP, FALSE);
    qc_panel_clear(panel);
    qc_panel_switch(panel, TRUE);
    run(panel->bus);
    qc_clock_sleep(rig->clock, 100 * QC_MS);
    write_stage(rig, "powered");

    qc_json_begin_array(&rig->json, "frames");
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        g_autoptr(QcImage) image = qc_pattern_draw(pattern, &panel->profile->panel);
        qc_panel_draw(panel, image->pixels);
        run(panel->bus);
        write_stage(rig, NULL);
    }
    qc_json_end_array(&rig->json);
}

static gboolean measure(Rig *rig, QcBusKind kind, GError **error)
{
    QcVirtualUnit unit = { .module = qc_virtual_module_find(MODULE), .bus = kind };
    g_autoptr(QcProfile) profile = qc_profile_load(MODULE, NULL, error);
    if (!profile || !qc_virtual_bench_seat(rig->bench, &unit, error))
        return FALSE;
    QcWiring wiring;
    wiring = *qc_starter_bench.defaults;
    g_autoptr(QcFixture) fixture =
        qc_fixture_open(qc_virtual_bench_usb(rig->bench), NULL, rig->clock, &wiring, error);
    if (!fixture)
        return FALSE;
    write_stage(rig, "opened");
    QcPanel panel = { qc_fixture_new_bus(fixture, kind, &profile->timing[kind]), profile };
    show_patterns(rig, &panel);
    qc_bus_free(panel.bus);
    return TRUE;
}

int main(int argc, char **argv)
{
    QcBusKind kind = argc > 1 && g_str_equal(argv[1], "i2c") ? QC_BUS_I2C : QC_BUS_SPI4;
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) text = g_string_new("");
    g_autoptr(QcClock) clock = qc_clock_new_virtual();
    g_autoptr(QcVirtualBench) bench =
        qc_virtual_bench_new(&(QcVirtualConfig){ .clock = clock, .kind = "starter" });
    Rig rig = { clock, bench, { .out = text } };
    qc_json_begin_object(&rig.json, NULL);
    if (!measure(&rig, kind, &error))
        g_error("%s", error->message);
    qc_json_end_object(&rig.json);
    puts(text->str);
    return 0;
}
