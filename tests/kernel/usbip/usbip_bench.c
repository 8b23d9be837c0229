/* Puts the bridges of OLEDQC_SHIM_BRIDGES, and the first one's camera, on the kernel's USB. Each
 * line of standard input is a command of the table below, and is answered by "ok" once done.
 * Bridges count from 1, and bridge N sits on port N of the first bus. */
#include "tests/kernel/usbip/ftdi_device.h"
#include "tests/kernel/usbip/uvc_device.h"

#include <stdio.h>

#define MOST_BRIDGES 4
#define CAMERA_PORT MOST_BRIDGES
#define LIT_CD_M2 1
#define POLL_US 10000
#define PATIENCE_US (20 * G_TIME_SPAN_SECOND)

static libusb_device **bridges;
static gsize bridge_count;
static UsbipPlug *plugs[MOST_BRIDGES];
static UvcDevice *camera;
static UvcControls *controls;

static guint bridge_index(const char *number)
{
    guint64 index = g_ascii_strtoull(number, NULL, 10) - 1;
    g_assert(index < MIN(bridge_count, MOST_BRIDGES));
    return index;
}

static void plug(const char *number)
{
    guint index = bridge_index(number);
    plugs[index] = ftdi_device_plug(bridges[index], index);
}

static void unplug(const char *number)
{
    guint index = bridge_index(number);
    ftdi_device_unplug(bridges[index], g_steal_pointer(&plugs[index]));
}

static void plug_camera(const char *habits)
{
    QcCamera *sensor = qc_virtual_bench_camera(bridges[0]->bench);
    g_free(controls);
    controls = uvc_controls_new(sensor, strstr(habits, "stubborn") != NULL);
    camera = uvc_device_plug(sensor, controls, strstr(habits, "colour") != NULL, CAMERA_PORT);
}

static void unplug_camera(const char *unused)
{
    uvc_device_unplug(g_steal_pointer(&camera));
}

static void seat(const char *unit)
{
    shim_seat(bridges[0], unit);
}

static void await_light(const char *unused)
{
    gint64 deadline_us = g_get_monotonic_time() + PATIENCE_US;
    while (qc_virtual_bench_truth(bridges[0]->bench).luminance < LIT_CD_M2) {
        if (g_get_monotonic_time() > deadline_us)
            g_error("the module never lit up");
        g_usleep(POLL_US);
    }
}

static void save(const char *path, const char *text)
{
    if (!g_file_set_contents(path, text, -1, NULL))
        g_error("cannot write %s", path);
}

static void report(const char *path)
{
    save(path, oledqc_shim_report());
}

static void report_controls(const char *path)
{
    g_autoptr(GString) text = g_string_new("");
    uvc_controls_write_json(controls, &(QcJson){ .out = text });
    save(path, text->str);
}

static const struct {
    const char *name;
    void (*run)(const char *argument);
} commands[] = {
    { "plug", plug },                       /* N */
    { "unplug", unplug },                   /* N */
    { "plug_camera", plug_camera },         /* [colour] [stubborn] */
    { "unplug_camera", unplug_camera },     /* whether it streams or not */
    { "seat", seat },                       /* module=ID seed=N fault=SPEC, on the first bench */
    { "await_light", await_light },         /* of the first bench's module */
    { "report", report },                   /* FILE: counters, and the complaints since the last */
    { "report_controls", report_controls }, /* FILE */
};

int main(void)
{
    bridges = shim_list_devices(&bridge_count);
    for (char line[256]; fgets(line, sizeof line, stdin);) {
        g_auto(GStrv) words = g_strsplit(g_strchomp(line), " ", 2);
        gsize i = 0;
        while (i < G_N_ELEMENTS(commands) && g_strcmp0(words[0], commands[i].name) != 0)
            i++;
        if (i == G_N_ELEMENTS(commands))
            g_error("there is no command %s", line);
        commands[i].run(words[1] ?: "");
        puts("ok");
        fflush(stdout);
    }
    return 0;
}
