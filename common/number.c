#include "common/number.h"

#include <math.h>
#include <string.h>

#define MOST_DECIMALS 15
#define EXACT_INTEGERS 9007199254740992.0

static gsize format_scaled(gboolean negative, guint64 scaled, guint decimals, char *text)
{
    char reversed[QC_NUMBER_SIZE];
    gsize count = 0, length = 0;
    for (guint place = 0; scaled > 0 || place <= decimals; place++, scaled /= 10) {
        if (place == decimals && decimals > 0)
            reversed[count++] = '.';
        reversed[count++] = (char)('0' + scaled % 10);
    }
    if (negative)
        text[length++] = '-';
    while (count > 0)
        text[length++] = reversed[--count];
    text[length] = '\0';
    return length;
}

gsize qc_number_format(double value, char text[QC_NUMBER_SIZE])
{
    /* An exact integer over an exact power of ten divides to the double nearest that decimal, so
     * this test is the read-back. It covers every reading and limit, far quicker than printf. */
    double size = fabs(value), scale = 1;
    for (guint decimals = 0; decimals <= MOST_DECIMALS && size * scale < EXACT_INTEGERS;
         decimals++) {
        guint64 scaled = (guint64)llrint(size * scale);
        if ((double)scaled / scale == size)
            return format_scaled(value < 0, scaled, decimals, text);
        scale *= 10;
    }
    static const char *const formats[] = { "%.15g", "%.16g", "%.17g" };
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_ascii_formatd(text, QC_NUMBER_SIZE, formats[i], value);
        if (g_ascii_strtod(text, NULL) == value)
            break;
    }
    return strlen(text);
}

double qc_number_round(double value, int digits)
{
    if (!isfinite(value) || value == 0)
        return value;
    int decimals = digits - 1 - (int)floor(log10(fabs(value)));
    double scale = pow(10, CLAMP(decimals, 0, MOST_DECIMALS));
    return round(value * scale) / scale;
}
