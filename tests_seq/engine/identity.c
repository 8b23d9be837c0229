#include "tests_seq/engine/identity.h"

#include <string.h>

#define PRESENCE_READING_S 0.005

gboolean qc_identity_check_adapter(QcRun *run, GError **error)
{
    guint id = 0, wanted = run->mode->adapter_id;
    if (!wanted || !qc_fixture_wiring(run->rig->fixture)->adapter_address)
        return TRUE;
    if (!qc_instruments_read_adapter(run->instruments, &id, error))
        return FALSE;
    if (id == QC_NO_ADAPTER)
        return qc_run_end(error, QC_END_ADAPTER,
                          "no adapter board is fitted; this test needs number %u, %s", wanted,
                          run->mode->adapter);
    return id == wanted ||
           qc_run_end(error, QC_END_ADAPTER,
                      "the adapter board is number %u; this test needs number %u, %s", id, wanted,
                      run->mode->adapter);
}

static gboolean call(QcRun *run, guint address, gboolean *answered, GError **error)
{
    qc_bus_set_address(run->panel.bus, address);
    qc_panel_switch(&run->panel, FALSE);
    return qc_bus_run(run->panel.bus, answered, error);
}

static gboolean find_address(QcRun *run, GError **error)
{
    guint address = qc_fixture_wiring(run->rig->fixture)->i2c_address;
    gboolean answered = FALSE;
    if (!call(run, address, &answered, error))
        return FALSE;
    if (answered)
        return TRUE;
    if (!qc_run_poll(run, error) || !call(run, address ^ 1, &answered, error))
        return FALSE;
    if (answered)
        return qc_run_condemn(run, "wrong_address", error,
                              "the module answers at I2C address %02X, not %02X", address ^ 1,
                              address);
    /* With its data output open a module still listens, so go on and see whether it lights. */
    qc_bus_set_address(run->panel.bus, address);
    run->never_acknowledged = TRUE;
    return TRUE;
}

/* Only an SH1106 keeps columns 130 and 131 apart from 2 and 3, or gives its RAM back over I2C. */
static gboolean has_132_columns(QcRun *run, gboolean *found, GError **error)
{
    static const guint8 inside[] = { 0xA5, 0x5A }, beyond[] = { 0xC3, 0x3C };
    guint8 read_inside[3], read_beyond[3];
    gboolean answered = FALSE;
    qc_panel_write_ram(&run->panel, 0, 2, inside, sizeof inside);
    qc_panel_write_ram(&run->panel, 0, 130, beyond, sizeof beyond);
    qc_panel_read_ram(&run->panel, 0, 2, read_inside, sizeof inside);
    qc_panel_read_ram(&run->panel, 0, 130, read_beyond, sizeof beyond);
    if (!qc_bus_run(run->panel.bus, &answered, error))
        return FALSE;
    *found = answered && memcmp(read_inside + 1, inside, sizeof inside) == 0 &&
             memcmp(read_beyond + 1, beyond, sizeof beyond) == 0;
    return TRUE;
}

/* No controller has an id. The status byte is only a hint, which the RAM then has to bear out. */
static gboolean check_controller(QcRun *run, GError **error)
{
    const QcController *controller = run->profile->controller;
    if (run->request->bus < QC_BUS_I2C || !controller->has_status || controller->sh1106_family ||
        run->never_acknowledged)
        return TRUE;
    guint8 status = 0;
    gboolean answered = FALSE, sh1106 = FALSE;
    qc_bus_read(run->panel.bus, FALSE, &status, 1);
    if (!qc_bus_run(run->panel.bus, &answered, error) ||
        (answered && (status & 0x07) == 0 && !has_132_columns(run, &sh1106, error)))
        return FALSE;
    return !sh1106 ||
           qc_run_condemn(run, "wrong_display", error,
                          "the controller is an SH1106, sold as %s: its RAM has 132 columns",
                          controller->name);
}

gboolean qc_identity_greet(QcRun *run, GError **error)
{
    return find_address(run, error) && check_controller(run, error);
}

gboolean qc_identity_require_acknowledge(QcRun *run, GError **error)
{
    return !run->never_acknowledged ||
           qc_run_condemn(run, "no_acknowledge", error,
                          "the module works but never acknowledges on I2C: its D2 is open");
}

gboolean qc_identity_check_presence(QcRun *run, GError **error)
{
    if (!run->instruments || (run->present && !run->never_acknowledged))
        return TRUE;
    QcReading readings[QC_METER_COUNT];
    return qc_run_wait_until(run, run->lit_ns, error) &&
           qc_run_read(run, QC_METER_BIT(QC_METER_VDD), PRESENCE_READING_S, readings, error) &&
           qc_run_require_logic_current(run, readings[QC_METER_VDD].amperes, error) &&
           qc_identity_require_acknowledge(run, error);
}
