/* The live camera check on good units with random poses and oscillators: false rejects, the error
 * of its luminance, bench time against the floor, and CPU time, rendering included.
 * A range of scans is swept on the fast camera alone, where a display can scan in step with it.
 * Usage: bench_live [UNITS [LEAST_SCAN_MS MOST_SCAN_MS]] */
#include "tests/support/camera_rig.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

typedef struct {
    guint units;
    double least_scan_ms, most_scan_ms; /* 0: within 10 % of the rig's */
} Plan;

static guint measure(const char *module, gint64 write_ns, const char *model, guint scan_hz,
                     const Plan *plan)
{
    g_autofree char *keys = g_strdup_printf("model = %s\nframe_rate = %d Hz\n", model,
                                            g_str_equal(model, "industrial") ? 117 : 30);
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(module, keys);
    double worst_error = 0, worst_uniformity = 1;
    gint64 longest_ns = 0;
    guint rejected = 0, errors = 0;
    clock_t start = clock();
    rig->write_ns = write_ns;
    rig->side_light = TRUE;
    rig->request.scan_period_ns = QC_S / scan_hz;
    for (guint seed = 0; seed < plan->units; seed++) {
        qc_camera_rig_seat(rig, seed + write_ns);
        if (plan->most_scan_ms > 0)
            rig->scan_ns =
                QC_MS * (plan->least_scan_ms +
                         (plan->most_scan_ms - plan->least_scan_ms) * seed / plan->units);
        g_autoptr(GError) error = NULL;
        g_autoptr(QcRecord) record = qc_camera_rig_test(rig, &error);
        if (!record || record->defects->len > 0) {
            rejected += !error;
            errors += error != NULL;
            fprintf(stderr, "unit %u, scan %.3f ms: %s\n", seed, (double)rig->scan_ns / QC_MS,
                    record  ? g_array_index(record->defects, QcDefect, 0).detail
                    : error ? error->message
                            : "nothing lit");
            continue;
        }
        double cd_m2 = qc_record_find_measurement(record, "luminance")->value;
        worst_error = MAX(worst_error, fabs(cd_m2 / rig->light.cd_m2 - 1));
        worst_uniformity =
            MIN(worst_uniformity, qc_record_find_measurement(record, "uniformity")->value);
        longest_ns = MAX(longest_ns, rig->capture_ns);
    }
    double floor_ms = (double)qc_live_floor_ns(&rig->request, write_ns) / QC_MS;
    printf("%-22s %-10s %5u %5.0f %8u %6u %8.1f%% %10.3f %8.0f %8.0f %7.0f\n", module, model,
           scan_hz, (double)write_ns / QC_MS, rejected, errors, 100 * worst_error, worst_uniformity,
           (double)longest_ns / QC_MS, floor_ms,
           1e3 * (clock() - start) / CLOCKS_PER_SEC / plan->units);
    return rejected;
}

int main(int argc, char **argv)
{
    Plan plan = { argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 50 };
    if (argc > 3) {
        plan.least_scan_ms = g_ascii_strtod(argv[2], NULL);
        plan.most_scan_ms = g_ascii_strtod(argv[3], NULL);
    }
    printf("%u units a row; worst cases, and mean CPU time; times in ms\n", plan.units);
    printf("%-22s %-10s %5s %5s %8s %6s %9s %10s %8s %8s %7s\n", "module", "camera", "Hz", "write",
           "rejected", "errors", "luminance", "uniformity", "capture", "floor", "CPU");
    if (argc > 3)
        return measure("N096-2864KLPG01-H30", QC_MS, "industrial", 110, &plan) > 0;
    guint rejected = measure("UT-0206-P05", QC_MS, "standard", 88, &plan);
    rejected += measure("12864-03-KSWG30P096-A", 25 * QC_MS, "standard", 88, &plan);
    rejected += measure("N096-2864KLPG01-H30", QC_MS, "webcam", 88, &plan);
    rejected += measure("12864-03-KSWG30P096-A", 9 * QC_MS, "webcam", 88, &plan);
    rejected += measure("UT-0206-P05", QC_MS, "industrial", 88, &plan);
    rejected += measure("N096-2864KLPG01-H30", QC_MS, "industrial", 110, &plan);
    rejected += measure("HG-7240HW04216P01", 9 * QC_MS, "industrial", 202, &plan);
    return rejected > 0;
}
