#include "common/date.h"

#include "common/text.h"

#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_YEAR = 1970, LAST_YEAR = 2199, LONGEST_TEXT = 80, DATE_SIZE = 16 };

typedef struct {
    guint value[3];
    guint digits[3]; /* 0 for a month's name */
    gboolean dotted, chinese;
} Fields;

static const struct {
    const char *name;
    guint year, month, day; /* positions */
} orders[] = {
    [QC_DATE_ORDER_DMY] = { "dmy", 2, 1, 0 },
    [QC_DATE_ORDER_MDY] = { "mdy", 2, 0, 1 },
    [QC_DATE_ORDER_YMD] = { "ymd", 0, 1, 2 },
};

gboolean qc_date_order_parse(const char *text, QcDateOrder *order, GError **error)
{
    for (QcDateOrder i = QC_DATE_ORDER_DMY; i <= QC_DATE_ORDER_YMD; i++) {
        if (g_ascii_strcasecmp(text, orders[i].name) == 0) {
            *order = i;
            return TRUE;
        }
    }
    return qc_fail(error, QC_ERROR_INPUT, _("the date order \"%s\" is not one of dmy, mdy, ymd"),
                   text);
}

/* The place, from 1, of the name that the @length letters of @word abbreviate; else 0. */
static guint find_name(const char *word, gsize length, const char *const *names)
{
    for (guint i = 0; length >= 3 && names[i]; i++)
        if (strncmp(word, names[i], length) == 0)
            return i + 1;
    return 0;
}

static gsize letters_span(const char *text)
{
    return strspn(text, "abcdefghijklmnopqrstuvwxyz");
}

static const char *skip_any(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (g_str_has_prefix(text, *words))
            return text + strlen(*words);
    return text;
}

static const char *read_field(const char *text, Fields *fields, guint index)
{
    static const char *const months[] = { "january",  "february", "march",  "april",     "may",
                                          "june",     "july",     "august", "september", "october",
                                          "november", "december", NULL };
    static const char *const endings[] = { "st", "nd", "rd", "th", "年", "月", "日", "号", NULL };
    gsize digits = strspn(text, "0123456789");
    if (digits == 0) {
        fields->value[index] = find_name(text, letters_span(text), months);
        return fields->value[index] ? text + letters_span(text) : NULL;
    }
    fields->digits[index] = digits;
    fields->value[index] = digits <= 4 ? strtoul(text, NULL, 10) : 0;
    return skip_any(text + digits, endings);
}

static gboolean is_time_or_nothing(const char *text)
{
    return g_regex_match_simple("^\\.?$|^(t|,? )(上午|下午)? ?[0-9]{1,2}:[0-9]{2}[0-9:.,]* ?"
                                "([ap]m)? ?(z|utc|gmt)?([+-][0-9:]+)?$",
                                text, 0, 0);
}

static gboolean read_fields(const char *written, Fields *fields)
{
    static const char *const weekdays[] = { "monday", "tuesday",  "wednesday", "thursday",
                                            "friday", "saturday", "sunday",    NULL };
    if (strnlen(written, LONGEST_TEXT) == LONGEST_TEXT || !g_utf8_validate(written, -1, NULL))
        return FALSE;
    g_autofree char *name = qc_text_name(written);
    const char *text = name;
    if (find_name(text, letters_span(text), weekdays))
        text += letters_span(text);
    if (strspn(text, "0123456789") == 8) {
        guint packed = strtoul(text, NULL, 10);
        *fields = (Fields){ { packed / 10000, packed / 100 % 100, packed % 100 }, { 4, 2, 2 } };
        text += 8;
    } else {
        fields->chinese = strstr(text, "年") != NULL;
        for (guint i = 0; i < 3 && text; i++) {
            fields->dotted = *text == '.';
            text = read_field(text + strspn(text, i > 0 ? " ,./-" : " ,."), fields, i);
        }
    }
    return text && (!*text || is_time_or_nothing(text));
}

static gboolean read_as(const Fields *fields, QcDateOrder order, char date[DATE_SIZE])
{
    guint year_digits = fields->digits[orders[order].year];
    guint day_digits = fields->digits[orders[order].day];
    guint year = fields->value[orders[order].year] + (year_digits == 2 ? 2000 : 0);
    guint month = fields->value[orders[order].month], day = fields->value[orders[order].day];
    if ((year_digits != 2 && year_digits != 4) || day_digits == 0 || day_digits > 2 ||
        fields->digits[orders[order].month] > 2 || year < FIRST_YEAR || year > LAST_YEAR ||
        day > 31 || month > 12 || !g_date_valid_dmy(day, month, year))
        return FALSE;
    g_snprintf(date, DATE_SIZE, "%04u-%02u-%02u", year, month, day);
    return TRUE;
}

/* The order that the form itself settles. */
static QcDateOrder evident_order(const Fields *fields)
{
    if (fields->digits[0] == 4 || fields->chinese)
        return QC_DATE_ORDER_YMD;
    if (fields->digits[0] == 0)
        return QC_DATE_ORDER_MDY;
    return fields->digits[1] == 0 ? QC_DATE_ORDER_DMY : QC_DATE_ORDER_UNKNOWN;
}

QcDateOrder qc_date_proves_order(const char *text)
{
    Fields fields = { 0 };
    QcDateOrder proven = QC_DATE_ORDER_UNKNOWN;
    char date[DATE_SIZE];
    if (!read_fields(text, &fields) || evident_order(&fields))
        return QC_DATE_ORDER_UNKNOWN;
    for (QcDateOrder order = QC_DATE_ORDER_DMY; order <= QC_DATE_ORDER_YMD; order++) {
        if (!read_as(&fields, order, date))
            continue;
        if (proven)
            return QC_DATE_ORDER_UNKNOWN;
        proven = order;
    }
    return proven;
}

char *qc_date_parse(const char *text, QcDateOrder order, gboolean *ambiguous, GError **error)
{
    Fields fields = { 0 };
    gboolean readable = read_fields(text, &fields);
    QcDateOrder evident = readable ? evident_order(&fields) : QC_DATE_ORDER_UNKNOWN;
    /* Countries that write dates with dots put the day before the month. */
    gboolean day_first = fields.dotted && !order && !qc_date_proves_order(text);
    g_autoptr(GString) readings = g_string_new(NULL);
    char date[DATE_SIZE];
    guint count = 0;
    order = evident ? evident : order;
    for (QcDateOrder i = QC_DATE_ORDER_DMY; readable && i <= QC_DATE_ORDER_YMD; i++) {
        if ((order ? i != order : day_first && i == QC_DATE_ORDER_MDY) ||
            !read_as(&fields, i, date) || strstr(readings->str, date))
            continue;
        g_string_append_printf(readings, "%s%s (%s)", count > 0 ? " or " : "", date,
                               orders[i].name);
        count++;
    }
    if (ambiguous)
        *ambiguous = count > 1;
    if (count == 1)
        return g_strdup(date);
    g_autofree char *shown = qc_text_excerpt(text);
    if (count > 1)
        qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is ambiguous: %s"), shown, readings->str);
    else if (readable && order && !evident)
        qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not a date in the order %s"), shown,
                orders[order].name);
    else
        qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not a date; write it as YYYY-MM-DD"), shown);
    return NULL;
}
