#include "tests_seq/optics/glass/glass_mark.h"

const char *qc_glass_mark_kind_name(QcGlassMarkKind kind)
{
    return kind == QC_GLASS_LINE ? "line" : "spot";
}

char *qc_glass_mark_finding(const QcGlassMark *mark)
{
    char length[G_ASCII_DTOSTR_BUF_SIZE], width[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(length, sizeof length, "%.2f", MAX(mark->length_mm, 0.01));
    g_ascii_formatd(width, sizeof width, "%.2f", MAX(mark->width_mm, 0.01));
    return mark->kind == QC_GLASS_LINE ? g_strdup_printf("scratch=%sx%s", width, length)
                                       : g_strdup_printf("spot=%sx%s", length, width);
}
