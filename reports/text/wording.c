#include "reports/text/wording.h"

#include "common/quantity.h"
#include "common/stored_time.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

QcWords qc_words(const char *format, ...)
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
                    fabs(value) < 1e12 ? qc_words("%%.%df", decimals).text : "%.3g", value);
    return result;
}

QcWords qc_percent(double fraction)
{
    if (!isfinite(fraction))
        return qc_words("-");
    if (fraction > 0 && fraction < 0.0005)
        return qc_words("< 0.1 %%");
    if (fraction >= 0.9995 && fraction < 1)
        return qc_words("> 99.9 %%");
    return qc_words("%s %%", qc_fixed(100 * fraction, 1).text);
}

QcWords qc_change(double before, double after)
{
    double percent = 100 * (after - before) / fabs(before);
    return isfinite(percent)
               ? qc_words("%s%s %%", percent >= 0.05 ? "+" : "", qc_fixed(percent, 1).text)
               : qc_words("-");
}

QcWords qc_amount(double value, const char *unit)
{
    g_autofree char *plain = qc_quantity_format(value, unit ? unit : "");
    g_autoptr(GString) text = g_string_new(plain);
    g_string_replace(text, " u", " µ", 1);
    g_string_replace(text, "/m2", "/m²", 1);
    return qc_words("%s", text->str);
}

QcWords qc_limits_text(double min, double max, const char *unit)
{
    QcWords low = qc_amount(min, unit), high = qc_amount(max, unit);
    if (isnan(min))
        return isnan(max) ? qc_words("%s", _("no limit")) : qc_words(_("max %s"), high.text);
    return isnan(max) ? qc_words(_("min %s"), low.text)
                      : qc_words(_("%s to %s"), low.text, high.text);
}

QcWords qc_hours(double seconds)
{
    double minutes = floor(seconds / 60 + 1e-6);
    if (minutes < 1 && seconds > 0)
        return qc_words("%s s", qc_fixed(seconds, 0).text);
    if (fmod(minutes, 60) == 0)
        return qc_words("%s h", qc_fixed(minutes / 60, 0).text);
    return qc_words("%s h %s min", qc_fixed(floor(minutes / 60), 0).text,
                    qc_fixed(fmod(minutes, 60), 0).text);
}

QcWords qc_p_value(double p)
{
    return p < 0.001 ? qc_words("< 0.001") : qc_fixed(p, 3);
}

QcWords qc_moment(gint64 time_us, int utc_offset_s)
{
    g_autofree char *text =
        time_us ? qc_time_format(time_us, utc_offset_s, "%Y-%m-%d %H:%M %:z") : NULL;
    return qc_words("%s", text ? text : "-");
}

QcWords qc_minute(gint64 time_us, int utc_offset_s)
{
    return qc_words("%.16s", qc_moment(time_us, utc_offset_s).text);
}

QcWords qc_day(gint64 time_us, int utc_offset_s)
{
    return qc_words("%.10s", qc_moment(time_us, utc_offset_s).text);
}

QcWords qc_local_moment(gint64 time_us)
{
    return qc_moment(time_us, qc_time_local_offset_s(time_us));
}

QcWords qc_plain_name(const char *key)
{
    QcWords result = qc_words("%s", key);
    g_strdelimit(result.text, "_", ' ');
    result.text[0] = g_ascii_toupper(result.text[0]);
    return result;
}
