#include "tests/usb_shim/devices.h"

#include "common/files/output_file.h"
#include "common/json_writer.h"
#include "station/sockets/virtual_module.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_LATENCY_MS 16
#define LIT_CD_M2 10

GMutex shim_lock;
static QcClock *shim_clock;
static GPtrArray *devices;

G_GNUC_NORETURN static void give_up(const char *cause)
{
    g_printerr("OLEDQC_SHIM_BRIDGES: %s\n", cause);
    _Exit(99);
}

typedef struct {
    QcVirtualConfig config;
    QcVirtualUnit unit;
    GPtrArray *faults, *wires;
    const char *trace;
} Wish;

static guint choice(const char *value, const char *const *names)
{
    for (guint i = 0; names[i]; i++) {
        if (g_ascii_strcasecmp(value, names[i]) == 0)
            return i;
    }
    give_up(value);
}

static const QcVirtualModule *module_of_profile(const char *id_or_path)
{
    static QcProfile *profile;
    static QcVirtualModule module;
    g_autoptr(GError) error = NULL;
    if (profile || !(profile = qc_profile_load(id_or_path, NULL, &error)))
        give_up(error ? error->message : "only one module may come from a profile");
    module = qc_virtual_module_of(profile);
    return &module;
}

static void read_setting(Wish *wish, const char *key, const char *value)
{
    static const char *const chips[] = { "", "ft2232d", "ft232h", "ft2232h", "ft4232h", NULL };
    static const char *const buses[] = { "spi4", "spi3", "i2c", "8080", "6800", NULL };
    if (g_str_equal(key, "serial"))
        wish->config.serial = value;
    else if (g_str_equal(key, "chip"))
        wish->config.chip = choice(value, chips);
    else if (g_str_equal(key, "gpio_ns"))
        wish->config.gpio_ns = g_ascii_strtoull(value, NULL, 10);
    else if (g_str_equal(key, "module"))
        wish->unit.module = qc_virtual_module_find(value) ?: module_of_profile(value);
    else if (g_str_equal(key, "supply"))
        wish->unit.external = (gboolean)choice(value, (const char *[]){ "pump", "external", NULL });
    else if (g_str_equal(key, "bus"))
        wish->unit.bus = choice(value, buses);
    else if (g_str_equal(key, "seed"))
        wish->unit.seed = g_ascii_strtoull(value, NULL, 10);
    else if (g_str_equal(key, "fault"))
        g_ptr_array_add(wish->faults, (gpointer)value);
    else if (g_str_equal(key, "wire"))
        g_ptr_array_add(wish->wires, (gpointer)value);
    else if (g_str_equal(key, "trace"))
        wish->trace = value;
    else
        give_up(key);
}

static void read_word(Wish *wish, libusb_device *device, char *word)
{
    char *equals = strchr(word, '=');
    if (equals) {
        *equals = '\0';
        read_setting(wish, word, equals + 1);
        return;
    }
    gboolean *flags[] = { &device->denied, &device->busy, &device->replugs, &device->bus_powered };
    const char *words[] = { "denied", "busy", "replugs", "bus_powered", "starter", "kit", NULL };
    guint index = choice(word, words);
    if (index < G_N_ELEMENTS(flags))
        *flags[index] = TRUE;
    else
        wish->config.kind = words[index];
}

static gboolean equip(QcVirtualBench *bench, Wish *wish, GError **error)
{
    for (guint i = 0; i < wish->wires->len; i++) {
        g_auto(GStrv) ends = g_strsplit(wish->wires->pdata[i], ":", 2);
        if (g_strv_length(ends) != 2)
            return qc_fail(error, QC_ERROR_INPUT, "a wire is written as in wire=dc:ADBUS5");
        if (!qc_virtual_bench_rewire(bench, ends[0], ends[1], error))
            return FALSE;
    }
    g_ptr_array_add(wish->faults, NULL);
    wish->unit.faults = (const char *const *)wish->faults->pdata;
    return qc_virtual_bench_seat(bench, &wish->unit, error) &&
           (!wish->trace || qc_virtual_bench_begin_trace(bench, wish->trace, error));
}

static void build_bench(libusb_device *device, const QcVirtualConfig *config)
{
    device->chip = config->chip
                       ?: g_strcmp0(config->kind, "starter") == 0 ? QC_CHIP_FT232H
                                                                  : QC_CHIP_FT2232H;
    device->serial = g_strdup(config->serial);
    device->address = devices->len + 2;
    device->bench = qc_virtual_bench_new(config);
}

/* A new device gets its bench here. */
void shim_seat(libusb_device *device, const char *description)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(description, NULL, &words, &error))
        give_up(error->message);
    g_autoptr(GPtrArray) faults = g_ptr_array_new();
    g_autoptr(GPtrArray) wires = g_ptr_array_new();
    g_autofree char *serial = g_strdup_printf("VIRTUAL%u", devices->len + 1);
    Wish wish = { .config = { .clock = shim_clock, .serial = serial },
                  .unit = { .module = qc_virtual_module_find("UT-0206-P05") },
                  .faults = faults,
                  .wires = wires };
    for (GStrv word = words; *word; word++)
        read_word(&wish, device, *word);
    if (!device->bench)
        build_bench(device, &wish.config);
    if (!equip(device->bench, &wish, &error))
        give_up(error->message);
}

static void set_up(void)
{
    if (devices)
        return;
    gboolean virtual = g_strcmp0(g_getenv("OLEDQC_SHIM_CLOCK"), "virtual") == 0;
    shim_clock = virtual ? qc_clock_new_virtual() : qc_clock_new_real();
    devices = g_ptr_array_new();
    g_auto(GStrv) descriptions = g_strsplit(g_getenv("OLEDQC_SHIM_BRIDGES") ?: "seed=0", ";", -1);
    for (GStrv description = descriptions; *description; description++) {
        libusb_device *device = g_new0(libusb_device, 1);
        shim_seat(device, *description);
        g_ptr_array_add(devices, device);
    }
}

void shim_replug(libusb_device *device)
{
    qc_virtual_bench_replug(device->bench);
    for (guint channel = 0; channel < QC_SIM_CHANNELS; channel++) {
        QcLink *link = g_steal_pointer(&device->links[channel]);
        if (link)
            link->ops->close(link);
    }
}

static gboolean is_plugged_in(libusb_device *device)
{
    gboolean gone = FALSE;
    for (guint channel = 0; channel < QC_SIM_CHANNELS; channel++)
        gone |= device->links[channel] && qc_sim_link_is_gone(device->links[channel]);
    for (guint interface = 0; interface < SHIM_MAX_INTERFACES; interface++) {
        if (device->claimed_by[interface])
            return !gone;
    }
    if (!gone || !device->replugs)
        return !gone;
    shim_replug(device);
    return TRUE;
}

libusb_device **shim_list_devices(gsize *count)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&shim_lock);
    set_up();
    libusb_device **list = g_new0(libusb_device *, devices->len + 1);
    *count = 0;
    for (guint i = 0; i < devices->len; i++) {
        if (is_plugged_in(devices->pdata[i]))
            list[(*count)++] = devices->pdata[i];
    }
    return list;
}

QcLink *shim_link(libusb_device *device, guint channel)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&shim_lock);
    if (channel >= QC_SIM_CHANNELS)
        return NULL;
    if (!device->links[channel]) {
        QcUsb *usb = qc_virtual_bench_usb(device->bench);
        device->links[channel] = usb->open(usb, NULL, channel, NULL);
        device->latency_ms[channel] = DEFAULT_LATENCY_MS;
    }
    if (!device->started)
        qc_virtual_bench_start_test(device->bench);
    device->started = TRUE;
    return device->links[channel];
}

guint shim_packet_size(const libusb_device *device)
{
    return device->chip == QC_CHIP_FT2232D ? 64 : 512;
}

/* The report */

static void write_picture(QcJson *json, QcVirtualBench *bench)
{
    guint width, height;
    g_autofree float *light = qc_virtual_bench_light(bench, &width, &height);
    g_autofree char *row = g_malloc0(width + 1);
    qc_json_begin_array(json, "picture");
    for (guint y = 0; y < height; y++) {
        for (guint x = 0; x < width; x++)
            row[x] = light[y * width + x] > LIT_CD_M2 ? '#' : '.';
        qc_json_string(json, NULL, row);
    }
    qc_json_end_array(json);
}

static void write_device(QcJson *json, libusb_device *device)
{
    QcVirtualCounters counters = qc_virtual_bench_counters(device->bench);
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "serial", device->serial);
    qc_json_int(json, "time_ns", qc_clock_now_ns(shim_clock));
    qc_json_int(json, "round_trips", (gint64)counters.round_trips);
    qc_json_int(json, "writes", (gint64)counters.writes);
    qc_json_int(json, "bytes_out", (gint64)counters.bytes_out);
    qc_json_int(json, "wire_ns", counters.wire_ns[0]);
    qc_json_int(json, "power_ups", counters.power_ups);
    qc_json_int(json, "power_downs", counters.power_downs);
    qc_json_int(json, "watchdog_drops", counters.watchdog_drops);
    qc_json_int(json, "trips", counters.trips);
    qc_json_bool(json, "powered", counters.powered);
    g_autoptr(GPtrArray) complaints = qc_virtual_bench_take_complaints(device->bench);
    qc_json_begin_array(json, "complaints");
    for (guint i = 0; i < complaints->len; i++) {
        const QcVirtualComplaint *complaint = complaints->pdata[i];
        g_autofree char *line = g_strdup_printf("%s: %s", complaint->kind, complaint->text);
        qc_json_string(json, NULL, line);
    }
    qc_json_end_array(json);
    write_picture(json, device->bench);
    qc_json_end_object(json);
}

const char *oledqc_shim_report(void)
{
    static GString *text;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&shim_lock);
    set_up();
    text = text ? g_string_truncate(text, 0) : g_string_new("");
    QcJson json = { .out = text, .pretty = TRUE };
    qc_json_begin_array(&json, NULL);
    for (guint i = 0; i < devices->len; i++)
        write_device(&json, devices->pdata[i]);
    qc_json_end_array(&json);
    return text->str;
}

void oledqc_shim_sleep(gint64 duration_ns)
{
    qc_clock_sleep(shim_clock, duration_ns);
}

/* A program that never looked for a bridge leaves no report. */
__attribute__((destructor)) static void report_at_exit(void)
{
    g_autoptr(GError) error = NULL;
    for (guint i = 0; devices && i < devices->len; i++) {
        const libusb_device *device = devices->pdata[i];
        if (!qc_virtual_bench_end_trace(device->bench, &error))
            give_up(error->message);
    }
    const char *path = g_getenv("OLEDQC_SHIM_REPORT");
    if (!devices || !path)
        return;
    const char *report = oledqc_shim_report();
    if (!qc_output_file_save(path, report, strlen(report), &error))
        give_up(error->message);
}
