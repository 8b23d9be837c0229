/* INI files with line numbers. Names match in any letter case. Every error starts "FILE:LINE: ".
 * `#` and `;` start a comment line; `#` after a blank starts a trailing comment unless the value is
 * in double quotes. An indented line that is not `key = value` continues the value above. A
 * repeated section or key is an error. */
#pragma once

#include "common/error.h"

enum { QC_INI_LIMIT_BYTES = 1024 * 1024 };

typedef struct QcIni QcIni;

QcIni *qc_ini_parse(const char *name, const char *utf8, GError **error);
/* @encoding as for qc_text_load(). */
QcIni *qc_ini_load(const char *path, const char *encoding, GError **error);

/* For a kind of file that holds pasted code. That value goes on, indented or not, up to the next
 * section or plain `key = value`. */
typedef struct {
    const char *key;
    /* Matches, in any letter case, the lines that are keys although they look like statements. */
    const char *own_lines;
} QcIniCode;

/* The same two. @code is static, or NULL. */
QcIni *qc_ini_parse_with_code(const char *name, const char *utf8, const QcIniCode *code,
                              GError **error);
QcIni *qc_ini_load_with_code(const char *path, const char *encoding, const QcIniCode *code,
                             GError **error);

void qc_ini_free(QcIni *ini);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcIni, qc_ini_free)

const char *qc_ini_name(const QcIni *ini);
const char *qc_ini_text(const QcIni *ini);
/* The legacy encoding that was guessed, or NULL. */
const char *qc_ini_guessed_encoding(const QcIni *ini);

/* Names in file order, in lower case with single spaces; borrowed, NULL-terminated. */
const char *const *qc_ini_sections(const QcIni *ini);
const char *const *qc_ini_keys(const QcIni *ini, const char *section);
gboolean qc_ini_has(const QcIni *ini, const char *section, const char *key /* NULL: the section */);

/* Getters mark the key and its section as known. An absent key gives NULL, or leaves @value alone
 * and succeeds. */
const char *qc_ini_get(QcIni *ini, const char *section, const char *key);
/* A copy, or NULL also for an empty value. */
char *qc_ini_dup(QcIni *ini, const char *section, const char *key);
/* The value with its line ends and comments, and the number of its first @line. */
char *qc_ini_get_code(QcIni *ini, const char *section, const char *key, guint *line);
gboolean qc_ini_get_quantity(QcIni *ini, const char *section, const char *key, const char *unit,
                             double min, double max, double *value, GError **error) QC_MUST_CHECK;
/* qc_quantity_parse() for a piece of one of the file's values. In a file that writes decimal
 * commas, "1,650 V" is 1.65 V and it is "1.650 V" that is ambiguous. The error names no line. */
gboolean qc_ini_parse_quantity(const QcIni *ini, const char *text, const char *unit, double *value,
                               GError **error) QC_MUST_CHECK;
/* Decimal, or hexadecimal after 0x. */
gboolean qc_ini_get_uint(QcIni *ini, const char *section, const char *key, guint min, guint max,
                         guint *value, GError **error) QC_MUST_CHECK;
gboolean qc_ini_get_bool(QcIni *ini, const char *section, const char *key, gboolean *value,
                         GError **error) QC_MUST_CHECK;
/* @value becomes an index into the NULL-terminated @choices. */
gboolean qc_ini_get_choice(QcIni *ini, const char *section, const char *key,
                           const char *const *choices, guint *value, GError **error) QC_MUST_CHECK;
gboolean qc_ini_require(QcIni *ini, const char *section, const char *key, GError **error)
    QC_MUST_CHECK;

/* Sets QC_ERROR_INPUT at the key's line (the section's, if @key is NULL or absent); FALSE. */
gboolean qc_ini_fail(const QcIni *ini, const char *section, const char *key, GError **error,
                     const char *format, ...) G_GNUC_PRINTF(5, 6);
/* Fails at the first section or key that no getter asked for, with the nearest known name. */
gboolean qc_ini_check_unknown(const QcIni *ini, GError **error) QC_MUST_CHECK;

/* The file's text with one key set (removed if @value is NULL) and all other lines kept. */
char *qc_ini_edit(const QcIni *ini, const char *section, const char *key, const char *value,
                  GError **error);
