/* Writes JSON as it goes, so that memory stays flat and keys keep their order. Numbers ignore the
 * locale and are the shortest that read back the same. @key is NULL in an array and at the top. */
#pragma once

#include <glib.h>

typedef struct {
    GString *out; /* borrowed; the caller may drain it between calls */
    gboolean pretty;
    guint depth;
    gboolean follows_value;
} QcJson;

void qc_json_begin_object(QcJson *json, const char *key);
void qc_json_end_object(QcJson *json);
void qc_json_begin_array(QcJson *json, const char *key);
void qc_json_end_array(QcJson *json);
/* NULL gives null; bytes that are not UTF-8 become U+FFFD. */
void qc_json_string(QcJson *json, const char *key, const char *value);
/* NAN and infinities give null. */
void qc_json_number(QcJson *json, const char *key, double value);
/* Exact up to 2^53, as for any reader of JSON. */
void qc_json_int(QcJson *json, const char *key, gint64 value);
void qc_json_bool(QcJson *json, const char *key, gboolean value);
void qc_json_null(QcJson *json, const char *key);
