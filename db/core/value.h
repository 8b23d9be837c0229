/* The parameters of SQL statements. Each is bound as its C type says: a string as text, a double as
 * a real, GBytes as a blob and any integer as an integer. A NULL string or GBytes, and NAN, bind
 * SQL's NULL. Any other pointer does not compile. */
#pragma once

#include <glib.h>

typedef struct {
    enum { QC_VALUE_END, QC_VALUE_INT, QC_VALUE_REAL, QC_VALUE_TEXT, QC_VALUE_BYTES } type;
    union {
        gint64 integer;
        double real;
        const char *text;
        GBytes *bytes;
    };
} QcValue;

#define QC_DEFINE_VALUE(name, c_type, tag)                                                         \
    static inline QcValue qc_value_##name(c_type value)                                            \
    {                                                                                              \
        return (QcValue){ tag, .name = value };                                                    \
    }
QC_DEFINE_VALUE(integer, gint64, QC_VALUE_INT)
QC_DEFINE_VALUE(real, double, QC_VALUE_REAL)
QC_DEFINE_VALUE(text, const char *, QC_VALUE_TEXT)
QC_DEFINE_VALUE(bytes, GBytes *, QC_VALUE_BYTES)

/* clang-format off */
#define QC_VALUE(x)                                                                                \
    _Generic((x), char *: qc_value_text, const char *: qc_value_text, GBytes *: qc_value_bytes,    \
             double: qc_value_real, float: qc_value_real, default: qc_value_integer)(x)
/* clang-format on */

/* An array of up to 60 values, ended by QC_VALUE_END. Each rescan turns one more argument. */
#define QC_VALUES(...)                                                                             \
    ((const QcValue[]){ __VA_OPT__(QC_RESCAN_64(QC_EACH_VALUE(__VA_ARGS__))){ QC_VALUE_END } })
#define QC_EACH_VALUE(x, ...) QC_VALUE(x), __VA_OPT__(QC_EACH_AGAIN QC_PARENTHESES(__VA_ARGS__))
#define QC_EACH_AGAIN() QC_EACH_VALUE
#define QC_PARENTHESES ()
#define QC_RESCAN_64(...) QC_RESCAN_16(QC_RESCAN_16(QC_RESCAN_16(QC_RESCAN_16(__VA_ARGS__))))
#define QC_RESCAN_16(...) QC_RESCAN_4(QC_RESCAN_4(QC_RESCAN_4(__VA_ARGS__)))
#define QC_RESCAN_4(...) QC_RESCAN(QC_RESCAN(QC_RESCAN(__VA_ARGS__)))
#define QC_RESCAN(...) __VA_ARGS__
