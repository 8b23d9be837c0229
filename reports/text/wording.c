#include "reports/text/wording.h"

#include "common/quantity.h"
#include "common/stored_time.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

G_GNUC_PRINTF(1, 2) static QcWords words(const char *format, ...)
{
    QcWords result;
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);

    const char *valid_end;
    g_utf8_validate(result.text, -1, &valid_end);
    result.text[valid_end - result.text] = '\0';
    return result;
}

QcWords qc_fixed(double value, int decimals)
{
    QcWords result = { "-" };
    if (!isfinite(value))
        return result;
    if (fabs(value) < 0.5 * pow(10, -decimals))
        value = 0; /* no "-0.0" */
    g_ascii_formatd(result.text, sizeof result.text,
                    fabs(value) < 1e12 ? words("%%.%df", decimals).text : "%.3g", value);
    return result;
}

QcWords qc_percent(double fraction)
{
    if (!isfinite(fraction))
        return words("-");
    if (fraction > 0 && fraction < 0.0005)
        return words("< 0.1 %%");
    if (fraction >= 0.9995 && fraction < 1)
        return words("> 99.9 %%");
    return words("%s %%", qc_fixed(100 * fraction, 1).text);
}

QcWords qc_change(double before, double after)
{
    double percent = 100 * (after - before) / fabs(before);
    return isfinite(percent)
               ? words("%s%s %%", percent >= 0.05 ? "+" : "", qc_fixed(percent, 1).text)
               : words("-");
}

QcWords qc_amount(double value, const char *unit)
{
    g_autofree char *plain = qc_quantity_format(value, unit ? unit : "");
    g_autoptr(GString) text = g_string_new(plain);
    g_string_replace(text, " u", " µ", 1);
    g_string_replace(text, "/m2", "/m²", 1);
    return words("%s", text->str);
}

QcWords qc_limits_text(double min, double max, const char *unit)
{
    if (isnan(min) && isnan(max))
        return words("no limit");
    if (isnan(min))
        return words("max %s", qc_amount(max, unit).text);
    if (isnan(max))
        return words("min %s", qc_amount(min, unit).text);
    return words("%s to %s", qc_amount(min, unit).text, qc_amount(max, unit).text);
}

QcWords qc_hours(double seconds)
{
    double minutes = floor(seconds / 60 + 1e-6);
    if (minutes < 1 && seconds > 0)
        return words("%s s", qc_fixed(seconds, 0).text);
    if (fmod(minutes, 60) == 0)
        return words("%s h", qc_fixed(minutes / 60, 0).text);
    return words("%s h %s min", qc_fixed(floor(minutes / 60), 0).text,
                 qc_fixed(fmod(minutes, 60), 0).text);
}

QcWords qc_p_value(double p)
{
    return p < 0.001 ? words("< 0.001") : qc_fixed(p, 3);
}

QcWords qc_moment(gint64 time_us, int utc_offset_s)
{
    g_autofree char *text =
        time_us ? qc_time_format(time_us, utc_offset_s, "%Y-%m-%d %H:%M %:z") : NULL;
    return words("%s", text ? text : "-");
}

QcWords qc_local_moment(gint64 time_us)
{
    return qc_moment(time_us, qc_time_local_offset_s(time_us));
}

QcWords qc_plain_name(const char *key)
{
    QcWords result = words("%s", key);
    g_strdelimit(result.text, "_", ' ');
    result.text[0] = g_ascii_toupper(result.text[0]);
    return result;
}

QcWords qc_measurement_title(const char *name)
{
    static const char *const titles[][2] = {
        { "vdd", N_("Logic supply (VDD)") },        { "vbat", N_("Pump supply (VBAT)") },
        { "vcc", N_("Panel supply (VCC)") },        { "idd", N_("Logic current (IDD)") },
        { "ibat", N_("Panel current (IBAT)") },     { "icc", N_("Panel current (ICC)") },
        { "idd_sleep", N_("Sleep current (IDD)") }, { "ibat_sleep", N_("Sleep current (IBAT)") },
        { "icc_sleep", N_("Sleep current (ICC)") }, { "ram", N_("RAM read-back") },
        { "cie_x", N_("Colour (CIE x)") },          { "cie_y", N_("Colour (CIE y)") },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++)
        if (g_str_equal(name, titles[i][0]))
            return words("%s", titles[i][1]);
    return qc_plain_name(name);
}

QcWords qc_reading_title(const QcRecord *record, const QcMeasurement *reading)
{
    guint namesakes = 0;
    for (guint i = 0; i < record->measurements->len; i++)
        namesakes +=
            g_str_equal(g_array_index(record->measurements, QcMeasurement, i).name, reading->name);
    QcWords title = qc_measurement_title(reading->name);
    return namesakes > 1 ? words("%s, %s", title.text, reading->step) : title;
}

GStrv qc_checks_not_made(const QcRecord *record)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < record->steps->len; i++) {
        const QcStepRecord *step = &g_array_index(record->steps, QcStepRecord, i);
        QcWords title = qc_measurement_title(step->name);
        if (step->result == QC_OUTCOME_NOT_RUN)
            g_ptr_array_add(names, step->note ? g_strdup_printf("%s (%s)", title.text, step->note)
                                              : g_strdup(title.text));
    }
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *reading = &g_array_index(record->measurements, QcMeasurement, i);
        if (reading->result == QC_OUTCOME_NOT_RUN)
            g_ptr_array_add(names, g_strdup(qc_reading_title(record, reading).text));
    }
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

static void append_defect(GString *text, const QcDefect *defect)
{
    g_string_append(text, qc_plain_name(defect->kind_name).text);
    if (defect->x >= 0 && defect->y >= 0)
        g_string_append_printf(text, " at (%d, %d)", defect->x, defect->y);
    else if (defect->y >= 0)
        g_string_append_printf(text, ", row %d", defect->y);
    else if (defect->x >= 0)
        g_string_append_printf(text, ", column %d", defect->x);
}

char *qc_defects_text(const GArray *defects, guint most, gboolean detailed)
{
    GString *text = g_string_new("");
    const char *separator = detailed ? "\n" : "; ";
    for (guint i = 0; i < MIN(defects->len, most); i++) {
        const QcDefect *defect = &g_array_index(defects, QcDefect, i);
        g_string_append(text, text->len ? separator : "");
        if (defect->detail && defect->detail[0] && defect->x < 0 && defect->y < 0 &&
            g_str_has_prefix(defect->detail, defect->kind_name)) {
            g_string_append_printf(text, "%c%s", g_ascii_toupper(defect->detail[0]),
                                   defect->detail + 1);
            continue;
        }
        append_defect(text, defect);
        if (defect->detail && (detailed || (defect->x < 0 && defect->y < 0)))
            g_string_append_printf(text, ": %s", defect->detail);
    }
    if (defects->len > most)
        g_string_append_printf(text, "%sand %u more", separator, defects->len - most);
    return g_string_free(text, FALSE);
}
