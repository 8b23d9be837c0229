#include "station/inspection/training.h"

#include "fixtures/virtual/box.h"

#include <glib/gi18n.h>
#include <math.h>

#define DARK_CD_M2 20.0F

const QcTrainingLoad qc_training_loads[] = {
    { N_("Modules from the box") },
    { N_("Good modules") },
    { N_("Missing row"), "missing_row=Y" },
    { N_("Missing column"), "missing_column=X" },
    { N_("One dim pixel"), "dim_pixel=X,Y,0.3" },
    { N_("One pixel stuck on"), "stuck_pixel=X,Y" },
    { N_("Blotch"), "blotch=X,Y" },
    { N_("Two rows bridged"), "bridged_rows=Y" },
    { N_("Logic current too high"), "idd=900uA" },
    { N_("Too dim"), "luminance=20" },
    { N_("Short circuit"), "short=vdd" },
    { N_("Dead module"), "no_display" },
    { N_("Empty socket"), "empty" },
    { N_("USB cable pulled"), "unplug=300ms" },
    { N_("Meter lost"), "meter_lost=300ms" },
    { N_("Camera frozen"), "camera_frozen=300ms" },
    { N_("Lid opened"), "lid_open=300ms" },
    { N_("Lens capped"), "camera_blind" },
    { N_("Dust on the film"), "dirt=X,Y,0.4" },
    { N_("Scratched polariser"), "scratch=X,Y,3,0.15" },
    { NULL },
};

static GStrv faults_of(QcTrainingUnit unit, const QcPanelSpec *panel, guint32 seed)
{
    if (unit.load == QC_LOAD_FROM_BOX)
        return qc_virtual_box_faults(unit.box_seed, unit.box_size, unit.place % unit.box_size,
                                     panel->width, panel->height);
    GStrv faults = g_new0(char *, 2);
    if (!qc_training_loads[unit.load].fault)
        return faults;
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree char *x = g_strdup_printf("%d", g_rand_int_range(random, 8, panel->width - 8));
    g_autofree char *y = g_strdup_printf("%d", g_rand_int_range(random, 4, panel->height - 4));
    GString *spec = g_string_new(qc_training_loads[unit.load].fault);
    g_string_replace(spec, "X", x, 0);
    g_string_replace(spec, "Y", y, 0);
    faults[0] = g_string_free(spec, FALSE);
    return faults;
}

gboolean qc_training_seat(QcSocket *socket, const QcRequest *request, QcTrainingUnit unit,
                          GError **error)
{
    QcVirtualBench *bench = qc_socket_virtual_bench(socket);
    if (!bench)
        return TRUE;
    guint32 seed = qc_virtual_box_unit_seed(unit.box_seed, unit.place);
    g_auto(GStrv) faults = faults_of(unit, &request->profile->panel, seed);
    qc_virtual_bench_replug(bench);
    return qc_socket_seat_virtual(socket, request, seed, (const char *const *)faults, error);
}

GStrv qc_training_findings(QcTrainingUnit unit)
{
    return unit.load == QC_LOAD_FROM_BOX
               ? qc_virtual_unit_findings(qc_virtual_box_unit_seed(unit.box_seed, unit.place))
               : g_new0(char *, 1);
}

QcImage *qc_training_glass(QcVirtualBench *bench)
{
    guint width = 0, height = 0;
    g_autofree float *light = bench ? qc_virtual_bench_light(bench, &width, &height) : NULL;
    if (!light)
        return NULL;
    float brightest = DARK_CD_M2;
    for (guint i = 0; i < width * height; i++)
        brightest = MAX(brightest, light[i]);
    QcImage *image = qc_image_new(width, height, 1);
    for (guint i = 0; i < width * height; i++)
        image->pixels[i] = 24 + 216 * sqrtf(MAX(light[i], 0) / brightest);
    return image;
}
