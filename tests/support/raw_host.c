#include "tests/support/raw_host.h"

#include <math.h>
#include <string.h>

#define RAW(host, channel, literal) host_raw(host, channel, literal, sizeof(literal) - 1)

void host_raw(Host *host, guint channel, const char *bytes, gsize count)
{
    g_byte_array_append(host->batches[channel], (const guint8 *)bytes, count);
}

void host_pins(Host *host, guint channel, guint16 mask, guint16 levels, guint repeats)
{
    guint16 value = host->values[channel] = (host->values[channel] & ~mask) | (levels & mask);
    guint16 outputs = host->outputs[channel];
    for (guint i = 0; i < repeats; i++) {
        if (mask & 0x00FF)
            host_raw(host, channel, (char[]){ '\x80', (char)value, (char)outputs }, 3);
        if (mask & 0xFF00)
            host_raw(host, channel, (char[]){ '\x82', (char)(value >> 8), (char)(outputs >> 8) },
                     3);
    }
}

void host_directions(Host *host, guint channel, guint16 mask, guint16 outputs)
{
    host->outputs[channel] = (host->outputs[channel] & ~mask) | (outputs & mask);
    host_pins(host, channel, mask, host->values[channel], 1);
}

void host_run(Host *host, guint channel)
{
    g_autoptr(GError) error = NULL;
    QcLink *link = host->links[channel];
    RAW(host, channel, "\x81\x87");
    link->ops->write(link, host->batches[channel]->data, host->batches[channel]->len, &error);
    g_assert_no_error(error);
    gsize wanted = host->replies[channel] + 1, count;
    for (gsize got = 0, tries = 0; got < wanted; got += count) {
        g_assert_cmpuint(tries++, <, 1000);
        link->ops->read(link, host->reply + got, wanted - got, &count, &error);
        g_assert_no_error(error);
    }
    g_byte_array_set_size(host->batches[channel], 0);
    host->replies[channel] = 0;
}

void host_wait_ms(Host *host, double ms)
{
    gint64 end_ns = qc_clock_now_ns(host->clock) + llround(ms * QC_MS);
    while (qc_clock_now_ns(host->clock) < end_ns) {
        host_pins(host, B, HEARTBEAT, ~host->values[B], 1);
        host_run(host, B);
        qc_clock_sleep_until(host->clock, MIN(end_ns, qc_clock_now_ns(host->clock) + 200 * QC_MS));
    }
}

void host_switch(Host *host, guint16 switches, gboolean on)
{
    host_pins(host, B, switches, on ? 0 : switches, 1);
    host_run(host, B);
}

guint8 host_inputs(Host *host)
{
    host_run(host, B);
    return host->reply[0];
}

/* I2C has the same three pins on both channels. */

static void i2c_start(Host *host, guint channel)
{
    host_pins(host, channel, D0 | D1, (host->values[channel] & D0) | D1, 4);
    host_pins(host, channel, D0, D0, 9);
    host_pins(host, channel, D1, 0, 5);
    host_pins(host, channel, D0, 0, 3);
}

static void i2c_write(Host *host, guint channel, guint8 byte)
{
    host_raw(host, channel, (char[]){ 0x11, 0, 0, (char)byte }, 4);
    host_directions(host, channel, D1, 0);
    RAW(host, channel, "\x22\x00");
    host_directions(host, channel, D1, D1);
    host->replies[channel]++;
}

static void i2c_read(Host *host, guint channel, gboolean last)
{
    host_directions(host, channel, D1, 0);
    RAW(host, channel, "\x20\x00\x00");
    host_directions(host, channel, D1, D1);
    host_raw(host, channel, (char[]){ 0x13, 0, last ? '\xFF' : 0 }, 3);
    host->replies[channel]++;
}

gboolean host_i2c(Host *host, guint channel, guint8 address, const void *bytes, gsize count,
                  gsize read_count)
{
    if (count > 0) {
        i2c_start(host, channel);
        i2c_write(host, channel, address << 1);
    }
    for (gsize i = 0; i < count; i++)
        i2c_write(host, channel, ((const guint8 *)bytes)[i]);
    if (read_count > 0) {
        i2c_start(host, channel);
        i2c_write(host, channel, address << 1 | 1);
    }
    guint acknowledges = host->replies[channel];
    for (gsize i = 0; i < read_count; i++)
        i2c_read(host, channel, i + 1 == read_count);
    host_pins(host, channel, D1, 0, 4);
    host_pins(host, channel, D0, D0, 5);
    host_pins(host, channel, D1, D1, 1);
    host_run(host, channel);
    gboolean acknowledged = TRUE;
    for (guint i = 0; i < acknowledges; i++)
        acknowledged &= !(host->reply[i] & 1);
    memmove(host->reply, host->reply + acknowledges, read_count);
    return acknowledged;
}

void host_set_volts(Host *host, guint dac_channel, double volts)
{
    static const double gains[] = { 1, 1.25, 4 };
    guint code = lround(volts / gains[dac_channel] * 1000);
    const guint8 bytes[] = { 0x40 | dac_channel << 1, 0x90 | code >> 8, code };
    g_assert_true(host_i2c(host, B, 0x60, bytes, 3, 0));
}

void host_meter_write(Host *host, guint8 address, guint8 index, guint16 value)
{
    g_assert_true(host_i2c(host, B, address, (guint8[]){ index, value >> 8, value }, 3, 0));
}

guint32 host_meter_read(Host *host, guint8 address, guint8 index, guint size)
{
    g_assert_true(host_i2c(host, B, address, &index, 1, size));
    guint32 value = 0;
    for (guint i = 0; i < size; i++)
        value = value << 8 | host->reply[i];
    return value;
}

double host_amps(Host *host, guint8 address, double ohms)
{
    host_meter_write(host, address, 0x01, 0x2143);
    host_wait_ms(host, 69);
    gint32 code = (gint32)(host_meter_read(host, address, 0x04, 3) << 8) >> 12;
    return code * 312.5e-9 / ohms;
}

/* The module's bus */

static guint16 idle_pins(QcBusKind bus)
{
    static const guint16 idle[] = { [QC_BUS_SPI4] = CS,
                                    [QC_BUS_SPI3] = CS | BS0,
                                    [QC_BUS_I2C] = D0 | D1 | BS1,
                                    [QC_BUS_8080] = CS | WR | RD | BS1 | BS2,
                                    [QC_BUS_6800] = CS | BS2 };
    return idle[bus];
}

static void send_byte(Host *host, gboolean data, guint8 byte)
{
    if (host->unit.bus == QC_BUS_SPI3)
        host_raw(host, A, (char[]){ 0x13, 0, data ? '\x80' : 0 }, 3);
    if (host->unit.bus == QC_BUS_SPI3 || host->unit.bus == QC_BUS_SPI4) {
        host_raw(host, A, (char[]){ 0x11, 0, 0, (char)byte }, 4);
        return;
    }
    guint16 strobe = host->unit.bus == QC_BUS_8080 ? WR : RD;
    host_pins(host, A, 0x00FF, byte, 1);
    host_pins(host, A, strobe, ~host->values[A], 1);
    host_pins(host, A, strobe, ~host->values[A], 1);
}

gboolean host_send(Host *host, gboolean data, const void *bytes, gsize count)
{
    if (host->unit.bus == QC_BUS_I2C) {
        guint8 transfer[256] = { data ? 0x40 : 0x00 };
        g_assert_cmpuint(count, <, sizeof transfer);
        memcpy(transfer + 1, bytes, count);
        return host_i2c(host, A, 0x3C, transfer, count + 1, 0);
    }
    host_pins(host, A, CS | DC, data ? DC : 0, 1);
    for (gsize i = 0; i < count; i++)
        send_byte(host, data, ((const guint8 *)bytes)[i]);
    host_pins(host, A, CS, CS, 1);
    host_run(host, A);
    return TRUE;
}

void host_receive(Host *host, gboolean data, gsize count)
{
    if (host->unit.bus == QC_BUS_I2C) {
        g_assert_true(host_i2c(host, A, 0x3C, data ? "\x40" : "\x00", 1, count));
        return;
    }
    host_directions(host, A, 0x00FF, 0);
    host_pins(host, A, CS | DC | WR, WR | (data ? DC : 0), 1);
    for (gsize i = 0; i < count; i++) {
        host_pins(host, A, RD, ~host->values[A], 2);
        RAW(host, A, "\x81");
        host_pins(host, A, RD, ~host->values[A], 1);
    }
    host_pins(host, A, CS | WR, idle_pins(host->unit.bus), 1);
    host_directions(host, A, 0x00FF, 0x00FF);
    host->replies[A] += count;
    host_run(host, A);
}

void host_point(Host *host, guint page, guint x)
{
    guint column = host->unit.module->first_column + x;
    host_send(host, FALSE, (guint8[]){ 0xB0 | page, column & 15, 0x10 | column >> 4 }, 3);
}

void host_fill(Host *host, guint8 byte)
{
    guint8 row[132];
    memset(row, byte, sizeof row);
    for (guint page = 0; page < host->unit.module->height / 8; page++) {
        host_point(host, page, 0);
        host_send(host, TRUE, row, host->unit.module->width);
    }
}

/* Power */

guint16 host_panel_switch(const Host *host)
{
    return host->unit.external ? VCC_ON : VBAT_ON;
}

void host_logic_up(Host *host)
{
    host_switch(host, VDD_ON, TRUE);
    host_wait_ms(host, 21);
    host_switch(host, BUS_ON, TRUE);
    host_pins(host, A, RES, RES, 1);
    host_run(host, A);
}

void host_panel_up(Host *host)
{
    host_send(host, FALSE, host->mode->init, host->mode->init_length);
    host_fill(host, 0xFF);
    host_switch(host, host_panel_switch(host), TRUE);
}

void host_light_up(Host *host)
{
    host_wait_ms(host, 100);
    /* The pump's start would trip VBAT. A meter that a fault has silenced may ignore this. */
    host_i2c(host, B, 0x41, (guint8[]){ 0x0C, 0x7F, 0xFF }, 3, 0);
    HOST_COMMAND(host, "\xAF");
    host_wait_ms(host, 1);
    host_i2c(host, B, 0x41, (guint8[]){ 0x0C, 0x75, 0x30 }, 3, 0);
    host_wait_ms(host, 99);
}

void host_power_up(Host *host)
{
    host_logic_up(host);
    host_panel_up(host);
    host_light_up(host);
}

void host_power_down(Host *host)
{
    if (strcmp(host->unit.module->controller, "SH1106") == 0)
        HOST_COMMAND(host, "\xAE\xAD\x8A");
    else
        HOST_COMMAND(host, "\xAE\x8D\x10");
    host_switch(host, VBAT_ON | VCC_ON, FALSE);
    host_wait_ms(host, 100);
    host_switch(host, BUS_ON, FALSE);
    host_switch(host, VDD_ON, FALSE);
}

static void open_channel(Host *host, guint channel, gboolean i2c, guint16 idle, guint16 outputs)
{
    g_autoptr(GError) error = NULL;
    QcUsb *usb = qc_virtual_bench_usb(host->bench);
    QcLink *link = host->links[channel] = usb->open(usb, NULL, channel, &error);
    g_assert_no_error(error);
    g_assert_true(link->ops->set_bitmode(link, 2, NULL));
    host->batches[channel] = g_byte_array_new();
    host_raw(host, channel, i2c ? "\x8A\x8C\x86\x31\x00" : "\x8A\x8D\x86\x07\x00", 5);
    host->values[channel] = idle;
    host_directions(host, channel, 0xFFFF, outputs);
    host_run(host, channel);
}

Host *host_new_for(const QcVirtualConfig *config, const QcVirtualUnit *unit)
{
    g_autoptr(GError) error = NULL;
    Host *host = g_new0(Host, 1);
    QcVirtualConfig clocked = *config;
    clocked.clock = host->clock = qc_clock_new_virtual();
    host->bench = qc_virtual_bench_new(&clocked);
    host->unit = *unit;
    host->unit.faults = NULL;
    host->mode = unit->external ? &unit->module->external : &unit->module->pump;
    gboolean seated = qc_virtual_bench_seat(host->bench, unit, &error);
    g_assert_no_error(error);
    g_assert_true(seated);

    gboolean i2c = unit->bus == QC_BUS_I2C;
    open_channel(host, A, i2c, idle_pins(unit->bus), i2c ? 0xFFFF & ~D2 : 0xFFFF);
    open_channel(host, B, TRUE, 0xFFFF, 0xFF00 | D0 | D1 | HEARTBEAT | VDD_ON);
    host_set_volts(host, 0, host->mode->vdd_v);
    host_set_volts(host, unit->external ? 2 : 1, host->mode->panel_v);
    for (const char *address = "\x40\x41\x43"; *address; address++) {
        host_meter_write(host, *address, 0x01, 0xA0C0);
        host_meter_write(host, *address, 0x0C, 0x7530);
    }
    host_wait_ms(host, 2);
    return host;
}

Host *host_new(const char *module, gboolean external, QcBusKind bus, const char *faults)
{
    g_auto(GStrv) specs = g_strsplit(faults, " ", -1);
    QcVirtualUnit unit = { qc_virtual_module_find(module), external, bus, 1,
                           (const char *const *)specs };
    return host_new_for(&(QcVirtualConfig){ 0 }, &unit);
}

void host_free(Host *host)
{
    for (guint channel = A; channel <= B; channel++) {
        host->links[channel]->ops->close(host->links[channel]);
        g_byte_array_unref(host->batches[channel]);
    }
    qc_virtual_bench_free(host->bench);
    qc_clock_free(host->clock);
    g_free(host);
}

char *host_complaints(Host *host)
{
    g_autoptr(GPtrArray) complaints = qc_virtual_bench_take_complaints(host->bench);
    GString *lines = g_string_new("");
    for (guint i = 0; i < complaints->len; i++) {
        const QcVirtualComplaint *complaint = complaints->pdata[i];
        g_string_append_printf(lines, "%s: %s\n", complaint->kind, complaint->text);
    }
    return g_string_free(lines, FALSE);
}

void host_assert_content(Host *host)
{
    g_autofree char *complaints = host_complaints(host);
    g_assert_cmpstr(complaints, ==, "");
}

void host_assert_complaint(Host *host, const char *pattern)
{
    g_autofree char *complaints = host_complaints(host);
    if (!g_regex_match_simple(pattern, complaints, 0, 0))
        g_error("no complaint matches \"%s\" among:\n%s", pattern, complaints);
}
