/* A calibration as a JSON document. */
#include "tests_seq/optics/capture/calibration.h"

#include "common/json_reader.h"
#include "common/json_writer.h"

#include <math.h>

#define MOST_BYTES 65536
#define LAST_TIME_US 2.5e17 /* in the year 9892 */

static void write_numbers(QcJson *json, const char *key, const double *values, guint count)
{
    qc_json_begin_array(json, key);
    for (guint i = 0; i < count; i++)
        qc_json_number(json, NULL, values[i]);
    qc_json_end_array(json);
}

static const char *const matrix_keys[] = { "x_from_rgb", "y_from_rgb", "z_from_rgb" };

static void write_traits(QcJson *json, const QcCameraTraits *traits)
{
    qc_json_number(json, "gamma", traits->gamma);
    qc_json_int(json, "period_ns", traits->period_ns);
    qc_json_int(json, "true_exposure_ns", traits->exposure_ns);
    qc_json_int(json, "latency_ns", traits->latency_ns);
    qc_json_int(json, "lag_ns", traits->lag_ns);
}

char *qc_camera_calibration_to_text(const QcCameraCalibration *calibration)
{
    QcJson json = { .out = g_string_new(NULL) };
    qc_json_begin_object(&json, NULL);
    qc_json_int(&json, "width", calibration->width);
    qc_json_int(&json, "height", calibration->height);
    qc_json_int(&json, "exposure_ns", calibration->exposure.time_ns);
    qc_json_number(&json, "gain", calibration->exposure.gain);
    qc_json_int(&json, "time_us", calibration->time_us);
    if (calibration->traits.measured)
        write_traits(&json, &calibration->traits);
    qc_json_bool(&json, "photometric", calibration->photometric);
    if (calibration->photometric) {
        qc_json_int(&json, "expires_us", calibration->expires_us);
        qc_json_number(&json, "reference_cd_m2", calibration->reference.cd_m2);
        qc_json_bool(&json, "colour", calibration->colour);
        qc_json_number(&json, "reference_cie_x", calibration->reference.cie_x);
        qc_json_number(&json, "reference_cie_y", calibration->reference.cie_y);
        qc_json_number(&json, "falloff", calibration->falloff);
        write_numbers(&json, "dark", calibration->dark, 3);
        for (guint row = 0; row < 3; row++)
            write_numbers(&json, matrix_keys[row], calibration->rgb_to_xyz.at[row], 3);
        qc_json_begin_array(&json, "hot_pixels");
        for (guint i = 0; i < calibration->hot_count; i++)
            qc_json_int(&json, NULL, calibration->hot[i]);
        qc_json_end_array(&json);
    }
    qc_json_end_object(&json);
    return g_string_free(json.out, FALSE);
}

/* Notes the first key that is missing or out of range, and reads on. */
typedef struct {
    JsonObject *object;
    const char *bad_key;
} Reader;

static double checked(Reader *reader, const char *key, JsonNode *node, double min, double max)
{
    double value = qc_json_node_number(node, NAN);
    if (value >= min && value <= max)
        return value;
    if (!reader->bad_key)
        reader->bad_key = key;
    return min;
}

static double number(Reader *reader, const char *key, double min, double max)
{
    return checked(reader, key, json_object_get_member(reader->object, key), min, max);
}

/* Returns how many there were. */
static guint numbers(Reader *reader, const char *key, guint least, guint most, double min,
                     double max, double *values)
{
    JsonNode *node = json_object_get_member(reader->object, key);
    JsonArray *array = node && JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
    guint count = array ? json_array_get_length(array) : 0;
    if (!array || count < least || count > most) {
        checked(reader, key, NULL, 0, 0);
        return 0;
    }
    for (guint i = 0; i < count; i++)
        values[i] = checked(reader, key, json_array_get_element(array, i), min, max);
    return count;
}

static void read_traits(Reader *reader, QcCameraTraits *traits)
{
    traits->measured = TRUE;
    traits->gamma = number(reader, "gamma", 0, 4);
    traits->period_ns = number(reader, "period_ns", 1, 10.0 * QC_S);
    traits->exposure_ns = number(reader, "true_exposure_ns", 1, 10.0 * QC_S);
    traits->latency_ns = number(reader, "latency_ns", 0, 10.0 * QC_S);
    traits->lag_ns = number(reader, "lag_ns", 0, 10.0 * QC_S);
}

static void read_photometry(Reader *reader, QcCameraCalibration *calibration)
{
    calibration->expires_us = number(reader, "expires_us", 0, LAST_TIME_US);
    calibration->colour = number(reader, "colour", 0, 1);
    calibration->reference = (QcLight){ number(reader, "reference_cd_m2", 0, 1e6), NAN, NAN };
    if (calibration->colour) {
        calibration->reference.cie_x = number(reader, "reference_cie_x", 0, 1);
        calibration->reference.cie_y = number(reader, "reference_cie_y", 0, 1);
    }
    calibration->falloff = number(reader, "falloff", 0, 0.9);
    numbers(reader, "dark", 3, 3, 0, 1, calibration->dark);
    for (guint row = 0; row < 3; row++)
        numbers(reader, matrix_keys[row], 3, 3, -1e9, 1e9, calibration->rgb_to_xyz.at[row]);
    double hot[QC_MAX_HOT_PIXELS];
    calibration->hot_count = numbers(reader, "hot_pixels", 0, QC_MAX_HOT_PIXELS, 0,
                                     (double)calibration->width * calibration->height - 1, hot);
    for (guint i = 0; i < calibration->hot_count; i++)
        calibration->hot[i] = hot[i];
}

QcCameraCalibration *qc_camera_calibration_parse(const char *name, const char *text, GError **error)
{
    g_autoptr(JsonObject) root = strlen(text) <= MOST_BYTES ? qc_json_parse_object(text) : NULL;
    if (!root) {
        qc_fail(error, QC_ERROR_CAMERA, "%s is not a camera calibration: set the camera up again",
                name);
        return NULL;
    }
    Reader reader = { root };
    g_autoptr(QcCameraCalibration) calibration = g_new0(QcCameraCalibration, 1);
    calibration->width = number(&reader, "width", 1, 16384);
    calibration->height = number(&reader, "height", 1, 16384);
    calibration->exposure.time_ns = number(&reader, "exposure_ns", 1, 10.0 * QC_S);
    calibration->exposure.gain = number(&reader, "gain", 0, 1);
    calibration->time_us = number(&reader, "time_us", 0, LAST_TIME_US);
    if (json_object_has_member(root, "gamma"))
        read_traits(&reader, &calibration->traits);
    calibration->photometric = number(&reader, "photometric", 0, 1);
    if (calibration->photometric)
        read_photometry(&reader, calibration);
    if (reader.bad_key) {
        qc_fail(error, QC_ERROR_CAMERA, "%s has no valid \"%s\": set the camera up again", name,
                reader.bad_key);
        return NULL;
    }
    return g_steal_pointer(&calibration);
}
