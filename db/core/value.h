/* The parameters of SQL statements. Each is bound as its C type says: a string as text, a double as
 * a real, GBytes as a blob and any integer as an integer. A NULL string or GBytes, and NAN, bind
 * SQL's NULL. Any other pointer does not compile. */
#pragma once

#include <glib.h>

typedef struct {
    enum { QC_SQL_END, QC_SQL_INT, QC_SQL_REAL, QC_SQL_TEXT, QC_SQL_BYTES } type;
    union {
        gint64 integer;
        double real;
        const char *text;
        GBytes *bytes;
    };
} QcSqlValue;

#define QC_DEFINE_VALUE(name, c_type, tag)                                                         \
    static inline QcSqlValue qc_sql_##name(c_type value)                                           \
    {                                                                                              \
        return (QcSqlValue){ tag, .name = value };                                                 \
    }
QC_DEFINE_VALUE(integer, gint64, QC_SQL_INT)
QC_DEFINE_VALUE(real, double, QC_SQL_REAL)
QC_DEFINE_VALUE(text, const char *, QC_SQL_TEXT)
QC_DEFINE_VALUE(bytes, GBytes *, QC_SQL_BYTES)

/* clang-format off */
#define QC_SQL_VALUE(x)                                                                            \
    _Generic((x), char *: qc_sql_text, const char *: qc_sql_text, GBytes *: qc_sql_bytes,          \
             double: qc_sql_real, float: qc_sql_real, default: qc_sql_integer)(x)
/* clang-format on */

/* An array of up to 60 values, ended by QC_SQL_END. Each rescan turns one more argument. */
#define QC_SQL_VALUES(...)                                                                         \
    ((const QcSqlValue[]){ __VA_OPT__(QC_RESCAN_64(QC_EACH_VALUE(__VA_ARGS__))){ QC_SQL_END } })
#define QC_EACH_VALUE(x, ...) QC_SQL_VALUE(x), __VA_OPT__(QC_EACH_AGAIN QC_PARENTHESES(__VA_ARGS__))
#define QC_EACH_AGAIN() QC_EACH_VALUE
#define QC_PARENTHESES ()
#define QC_RESCAN_64(...) QC_RESCAN_16(QC_RESCAN_16(QC_RESCAN_16(QC_RESCAN_16(__VA_ARGS__))))
#define QC_RESCAN_16(...) QC_RESCAN_4(QC_RESCAN_4(QC_RESCAN_4(__VA_ARGS__)))
#define QC_RESCAN_4(...) QC_RESCAN(QC_RESCAN(QC_RESCAN(__VA_ARGS__)))
#define QC_RESCAN(...) __VA_ARGS__
