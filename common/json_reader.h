/* Reading JSON objects. A member that is absent or of another type reads as the fallback, NULL or
 * an empty list, and so does any member of a NULL object. Strings and objects are borrowed. */
#pragma once

#include <json-glib/json-glib.h>

/* NULL unless @text is an object that nests at most 32 deep. Release with json_object_unref(). */
JsonObject *qc_json_parse_object(const char *text);
/* For an answer that decides something. Also NULL if @text could be read in two ways: an object has
 * a key twice, a second value follows the first, or an escape stands for a NUL or is not JSON's. */
JsonObject *qc_json_parse_exact(const char *text);

const char *qc_json_get_text(JsonObject *object, const char *key, const char *fallback);
/* true and false read as 1 and 0. */
double qc_json_get_number(JsonObject *object, const char *key, double fallback);
double qc_json_node_number(JsonNode *node, double fallback);
/* The text's index in the NULL-terminated @names, or their count. */
guint qc_json_get_choice(JsonObject *object, const char *key, const char *const *names);
JsonObject *qc_json_get_object(JsonObject *object, const char *key);
/* An array's JsonNode. Release with g_list_free(). */
GList *qc_json_get_elements(JsonObject *object, const char *key);
/* Copies of an array's strings. */
GStrv qc_json_get_texts(JsonObject *object, const char *key);
