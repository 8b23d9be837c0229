#include "station/first_power_on.h"

#include "common/files/folder.h"
#include "common/files/output_file.h"
#include "common/files/resource.h"

#include <glib/gi18n.h>

GArray *qc_first_bridges(void)
{
    GArray *bridges = qc_ftdi_list(NULL);
    if (!bridges)
        return g_array_new(FALSE, FALSE, sizeof(QcBridgeInfo));
    gboolean alone = bridges->len == 1;
    for (guint i = bridges->len; i-- > 0;) {
        const QcBridgeInfo *bridge = &g_array_index(bridges, QcBridgeInfo, i);
        if (bridge->denied || bridge->chip <= QC_CHIP_FT2232D || (!bridge->serial && !alone))
            g_array_remove_index(bridges, i);
    }
    return bridges;
}

const QcBridgeInfo *qc_first_choose_bridge(const GArray *bridges, const char *serial,
                                           GError **error)
{
    g_autoptr(GString) serials = g_string_new(NULL);
    for (guint i = 0; i < bridges->len; i++) {
        const QcBridgeInfo *bridge = &g_array_index(bridges, QcBridgeInfo, i);
        if (serial ? g_strcmp0(serial, bridge->serial) == 0 : bridges->len == 1)
            return bridge;
        g_string_append_printf(serials, "%s%s", i ? ", " : "",
                               bridge->serial ? bridge->serial : "");
    }
    if (serial)
        qc_fail(error, QC_ERROR_BRIDGE, _("the bridge %s is not plugged in"), serial);
    else if (bridges->len == 0)
        qc_fail(error, QC_ERROR_BRIDGE,
                _("no bridge that can be used is plugged in; oledqc doctor says why"));
    else
        qc_fail(error, QC_ERROR_REFUSED, _("choose one of the bridges %s with --bridge"),
                serials->str);
    return NULL;
}

QcSettings *qc_first_draft(const QcBenchKind *kind, const QcBridgeInfo *bridge, GError **error)
{
    g_autofree char *name = g_strdup_printf("stations/%s.ini", kind->name);
    if (!bridge) {
        g_autofree char *text =
            g_strdup_printf("[station]\nbench = virtual\n[fixture]\nkind = %s\n", kind->name);
        g_autofree char *shipped = g_strdup_printf("stations/virtual-%s.ini", kind->name);
        g_autofree char *example = qc_resource_text(shipped);
        return qc_settings_parse(name, example ? example : text, error);
    }
    if (bridge->chip == QC_CHIP_FT232H && kind->defaults->control_channel > 0) {
        qc_fail(error, QC_ERROR_REFUSED,
                _("the %s bench needs an FT2232H: an FT232H has one channel"), kind->name);
        return NULL;
    }
    g_autofree char *example = qc_resource_text(name);
    g_autoptr(QcIni) ini = qc_ini_parse(name, example, error);
    g_autofree char *text =
        ini ? qc_ini_edit(ini, "bridge", "serial", bridge->serial, error) : NULL;
    return text ? qc_settings_parse(name, text, error) : NULL;
}

QcSettings *qc_first_settings(QcSettings *own, const QcBenchKind *kind, const QcBridgeInfo *bridge,
                              GError **error)
{
    gboolean same = own->path && own->sockets[0].wiring.kind == kind && own->simulated == !bridge;
    gboolean named = !bridge || !own->sockets[0].wiring.serial;
    for (guint i = 0; bridge && i < own->socket_count; i++)
        named |= g_strcmp0(own->sockets[i].wiring.serial, bridge->serial) == 0;
    return same && named ? qc_settings_ref(own) : qc_first_draft(kind, bridge, error);
}

gboolean qc_first_save(const QcSettings *draft, const char *path, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return qc_fail(error, QC_ERROR_REFUSED, _("%s exists already"), path);
    g_autofree char *folder = g_path_get_dirname(path);
    qc_folder_make(folder, 0777);
    const char *text = qc_ini_text(draft->ini);
    return qc_output_file_save(path, text, strlen(text), error);
}

const char *qc_first_instruction(const QcWiring *wiring)
{
    return wiring->has_switch
               ? _("Take any module out, and fit the test plug: 330 ohm from the socket's VCC to "
                   "GND, 1 kohm from VCC to SCL and 2.2 kohm from VCC to SDA.")
               : _("Take any module out of the socket.");
}

static gboolean empty_virtual_socket(QcSocket *socket, const char *const *faults, GError **error)
{
    QcVirtualBench *bench = qc_socket_virtual_bench(socket);
    if (!bench)
        return !faults || !*faults ||
               qc_fail(error, QC_ERROR_REFUSED, "seeds and faults need the virtual bench");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)(faults ? faults : (const char *[]){ NULL }));
    if (!faults || !g_strv_contains(faults, "empty"))
        g_strv_builder_add(builder, "test_plug");
    g_auto(GStrv) specs = g_strv_builder_end(builder);
    /* No module is seated; this one only lends its adapter and straps. */
    QcVirtualUnit unit = { qc_virtual_module_find("UT-0206-P05"), .bus = QC_BUS_I2C,
                           .faults = (const char *const *)specs };
    return qc_virtual_bench_seat(bench, &unit, error);
}

gboolean qc_first_check_wires(QcStation *station, QcSocket *socket, const char *const *faults,
                              GArray *checks, GError **error)
{
    if (!qc_station_allows(station, QC_MAY_SET_UP, error) ||
        !empty_virtual_socket(socket, faults, error))
        return FALSE;
    qc_doctor_check_wires(socket, checks);
    return TRUE;
}

gboolean qc_first_try_draft(QcStation *station, QcSettings *draft, GArray *checks, GError **error)
{
    g_autoptr(QcSocket) socket = qc_socket_new(draft, 1, FALSE);
    if (!qc_first_check_wires(station, socket, NULL, checks, error))
        return FALSE;
    if (draft->simulated || qc_station_settings(station)->path || !qc_checks_are_sound(checks))
        return TRUE;
    g_autofree char *path = qc_settings_default_path();
    if (!qc_first_save(draft, path, error))
        return FALSE;
    QcCheck saved = { g_strdup("bench"), 0, QC_HEALTH_WARNING,
                      g_strdup_printf(_("%s is written"), path),
                      g_strdup(_("start the program again to use this bench")) };
    g_array_append_val(checks, saved);
    return TRUE;
}
