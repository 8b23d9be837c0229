/* A host for the virtual bench that shares nothing with the product's drivers, so that tests can
 * do by hand what no driver should. Any failure of the link is fatal. */
#pragma once

#include "fixtures/virtual/bench.h"

enum { A, B };
/* Channel A. */
enum {
    D0 = 0x0001,
    D1 = 0x0002,
    D2 = 0x0004,
    CS = 0x0100,
    RES = 0x0200,
    DC = 0x0400,
    WR = 0x0800,
    RD = 0x1000,
    BS0 = 0x2000,
    BS1 = 0x4000,
    BS2 = 0x8000,
};
/* Channel B. */
enum {
    LID = 0x0008,
    HEARTBEAT = 0x0010,
    VDD_TRIP = 0x0020,
    VDD_ON = 0x0040,
    PANEL_TRIP = 0x0080,
    VBAT_ON = 0x0200,
    VCC_ON = 0x0400,
    LAMP_PASS = 0x0800,
    BUS_ON = 0x2000,
    SLEEP_RANGE = 0x4000,
    PUMP_SENSE = 0x8000,
};

typedef struct {
    QcClock *clock;
    QcVirtualBench *bench;
    QcVirtualUnit unit;
    const QcVirtualMode *mode;
    QcLink *links[2];
    GByteArray *batches[2];
    guint16 values[2], outputs[2];
    guint replies[2]; /* that the batch will bring */
    guint8 reply[4096];
} Host;

/* The reference fixture with its regulators set and its cut-offs armed, and nothing on. @faults
 * holds specs with spaces between them. */
Host *host_new(const char *module, gboolean external, QcBusKind bus, const char *faults);
Host *host_new_for(const QcVirtualConfig *config, const QcVirtualUnit *unit);
void host_free(Host *host);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Host, host_free)

/* These add to the channel's batch. */
void host_raw(Host *host, guint channel, const char *bytes, gsize count);
void host_pins(Host *host, guint channel, guint16 mask, guint16 levels, guint repeats);
void host_directions(Host *host, guint channel, guint16 mask, guint16 outputs);
/* Sends the batch and waits for its end. The replies are then in `reply`. */
void host_run(Host *host, guint channel);
/* With the heartbeat going. */
void host_wait_ms(Host *host, double ms);
void host_switch(Host *host, guint16 switches, gboolean on);
guint8 host_inputs(Host *host);

/* Writes, then reads into `reply` after a repeated start. TRUE if all was acknowledged. */
gboolean host_i2c(Host *host, guint channel, guint8 address, const void *bytes, gsize count,
                  gsize read_count);
void host_set_volts(Host *host, guint dac_channel, double volts);
void host_meter_write(Host *host, guint8 address, guint8 index, guint16 value);
guint32 host_meter_read(Host *host, guint8 address, guint8 index, guint size);
/* One triggered result of 67 ms. */
double host_amps(Host *host, guint8 address, double ohms);

/* Over the unit's bus. FALSE if an I2C byte went unacknowledged. */
gboolean host_send(Host *host, gboolean data, const void *bytes, gsize count);
#define HOST_COMMAND(host, literal) host_send(host, FALSE, literal, sizeof(literal) - 1)
void host_receive(Host *host, gboolean data, gsize count);
void host_point(Host *host, guint page, guint x);
void host_fill(Host *host, guint8 byte);

/* The datasheet's power-up in three parts, the last ending with every pixel lit. */
void host_logic_up(Host *host);
void host_panel_up(Host *host);
void host_light_up(Host *host);
void host_power_up(Host *host);
void host_power_down(Host *host);
guint16 host_panel_switch(const Host *host);

/* "kind: text" for each complaint since the last call, one a line. */
char *host_complaints(Host *host);
void host_assert_content(Host *host);
void host_assert_complaint(Host *host, const char *pattern);
