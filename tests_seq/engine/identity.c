#include "tests_seq/engine/identity.h"

#include "fixtures/instruments/instruments.h"
#include "tests_seq/controllers/paged_ram.h"
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/test_state.h"

#include <glib/gi18n.h>
#include <string.h>

#define PRESENCE_READING_S 0.005

gboolean qc_identity_check_adapter(QcTestContext *test, GError **error)
{
    guint id = 0, wanted = test->mode->adapter_id;
    if (!wanted || !test->wiring->adapter_address)
        return TRUE;
    if (!qc_instruments_read_adapter(qc_fixture_parts(test->state->fixture)->instruments, &id,
                                     error))
        return FALSE;
    if (id == QC_NO_ADAPTER)
        return qc_context_end(error, QC_END_ADAPTER,
                              "no adapter board is fitted; this test needs number %u, %s", wanted,
                              test->mode->adapter);
    return id == wanted ||
           qc_context_end(error, QC_END_ADAPTER,
                          "the adapter board is number %u; this test needs number %u, %s", id,
                          wanted, test->mode->adapter);
}

static gboolean call(QcTestContext *test, guint address, gboolean *answered, GError **error)
{
    qc_bus_set_address(test->panel.bus, address);
    qc_panel_switch(&test->panel, FALSE);
    return qc_bus_run(test->panel.bus, answered, error);
}

static gboolean find_address(QcTestContext *test, GError **error)
{
    guint address = test->wiring->i2c_address;
    gboolean answered = FALSE;
    if (!call(test, address, &answered, error))
        return FALSE;
    if (answered) {
        /* A carrier's own parts hide its logic's current, so this is the surer sign there. */
        test->seen.present |= test->wiring->has_switch && test->request->bus == QC_BUS_I2C;
        return TRUE;
    }
    if (!qc_context_poll(test, error) || !call(test, address ^ 1, &answered, error))
        return FALSE;
    if (answered)
        return qc_context_fail_unit(test, "wrong_address", error,
                                    "the module answers at I2C address %02X, not %02X", address ^ 1,
                                    address);
    /* With its data output open a module still listens, so go on and see whether it lights. */
    qc_bus_set_address(test->panel.bus, address);
    test->state->never_acknowledged = TRUE;
    return TRUE;
}

/* Only an SH1106 keeps columns 130 and 131 apart from 2 and 3, or gives its RAM back over I2C. */
static gboolean has_132_columns(QcTestContext *test, gboolean *found, GError **error)
{
    static const guint8 inside[] = { 0xA5, 0x5A }, beyond[] = { 0xC3, 0x3C };
    guint8 read_inside[3], read_beyond[3];
    gboolean answered = FALSE;
    qc_panel_write_ram(&test->panel, 0, 2, inside, sizeof inside);
    qc_panel_write_ram(&test->panel, 0, 130, beyond, sizeof beyond);
    qc_panel_read_ram(&test->panel, 0, 2, read_inside, sizeof inside);
    qc_panel_read_ram(&test->panel, 0, 130, read_beyond, sizeof beyond);
    if (!qc_bus_run(test->panel.bus, &answered, error))
        return FALSE;
    *found = answered && memcmp(read_inside + 1, inside, sizeof inside) == 0 &&
             memcmp(read_beyond + 1, beyond, sizeof beyond) == 0;
    return TRUE;
}

/* No controller has an id. The status byte is only a hint, which the RAM then has to bear out. */
static gboolean check_controller(QcTestContext *test, GError **error)
{
    const QcController *controller = test->profile->controller;
    if (test->request->bus < QC_BUS_I2C || !controller->probe_for_sh1106 ||
        test->state->never_acknowledged)
        return TRUE;
    guint8 status = 0;
    gboolean answered = FALSE, sh1106 = FALSE;
    qc_bus_read(test->panel.bus, FALSE, &status, 1);
    if (!qc_bus_run(test->panel.bus, &answered, error) ||
        (answered && (status & 0x07) == 0 && !has_132_columns(test, &sh1106, error)))
        return FALSE;
    return !sh1106 ||
           qc_context_fail_unit(test, "wrong_display", error,
                                "the controller is an SH1106, sold as %s: its RAM has 132 columns",
                                controller->name);
}

/* Else a slip in the bench's wiring would be blamed on the module's acknowledge. */
static gboolean check_sda(QcTestContext *test, GError **error)
{
    QcSdaState state = QC_SDA_SOUND;
    char channel = (char)('A' + test->wiring->module_channel);
    if (!qc_bus_check_sda(test->panel.bus, &state, error))
        return FALSE;
    if (state == QC_SDA_SOUND)
        return TRUE;
    if (!qc_context_poll(test, error))
        return FALSE;
    if (state == QC_SDA_NOT_JOINED)
        return qc_context_end(error, "wiring",
                              "%cDBUS2 is not joined to %cDBUS1, so SDA cannot be read", channel,
                              channel);
    return qc_context_needs_confirmation(
        test, QC_END_NO_MODULE, N_("SDA is stuck low, in the bench's wiring or in the module"),
        error);
}

gboolean qc_identity_probe(QcTestContext *test, GError **error)
{
    return check_sda(test, error) && find_address(test, error) && check_controller(test, error);
}

gboolean qc_identity_is_silent(const QcTestContext *test)
{
    return test->state->never_acknowledged;
}

gboolean qc_identity_require_acknowledge(QcTestContext *test, GError **error)
{
    return !test->state->never_acknowledged ||
           qc_context_fail_unit(test, "no_acknowledge", error,
                                "the module works but never acknowledges on I2C: its D2 is open");
}

gboolean qc_identity_doubt_silence(QcTestContext *test, GError **error)
{
    return !test->state->never_acknowledged ||
           qc_context_needs_confirmation(
               test, QC_END_NO_MODULE,
               N_("the module neither acknowledges nor lights: it is dead, or SCL or SDA is open"),
               error);
}

/* A carrier's own parts draw a current whether or not the module hears anything. */
static gboolean alive(const QcTestContext *test)
{
    return test->seen.present && test->wiring->has_rails;
}

gboolean qc_identity_check_presence(QcTestContext *test, GError **error)
{
    if (!test->wiring->has_meters || (test->seen.present && !test->state->never_acknowledged))
        return TRUE;
    QcReading readings[QC_RAIL_COUNT];
    return qc_context_wait_for_light(test, 0, error) &&
           qc_metering_take(test, (QcMeterRequest){ QC_RAIL_BIT(QC_RAIL_VDD) }, PRESENCE_READING_S,
                            readings, error) &&
           qc_metering_require_logic_current(test, readings[QC_RAIL_VDD].amperes, error) &&
           (!alive(test) || qc_identity_require_acknowledge(test, error));
}
