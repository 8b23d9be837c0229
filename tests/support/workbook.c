#include "tests/support/workbook.h"

#include <gsf/gsf.h>
#include <string.h>

static void add_part(GsfOutfile *folder, const char *name, const char *prolog, const char *root,
                     const char *body)
{
    g_autofree char *xml =
        g_strdup_printf("%s<%s>%s</%s>", prolog ? prolog : "", root, body ? body : "", root);
    GsfOutput *part =
        gsf_outfile_new_child_full(folder, name, FALSE, "compression-level", GSF_ZIP_STORED, NULL);
    gsf_output_write(part, strlen(xml), (const guint8 *)xml);
    gsf_output_close(part);
    g_object_unref(part);
}

GBytes *qc_test_workbook(const QcTestWorkbook *parts)
{
    g_autoptr(GObject) sink = G_OBJECT(gsf_output_memory_new());
    g_autoptr(GObject) archive = G_OBJECT(gsf_outfile_zip_new(GSF_OUTPUT(sink), NULL));
    GsfOutfile *zip = GSF_OUTFILE(archive);
    g_autoptr(GObject) links = G_OBJECT(gsf_outfile_new_child(zip, "_rels", TRUE));
    g_autofree char *workbook =
        g_strconcat("<sheets><sheet name='List' id='r1'/></sheets>", parts->workbook, NULL);
    add_part(GSF_OUTFILE(links), ".rels", NULL, "Relationships",
             "<Relationship Id='r1' Type='x/officeDocument' Target='book.xml'/>");
    add_part(GSF_OUTFILE(links), "book.xml.rels", NULL, "Relationships",
             "<Relationship Id='r1' Type='x/worksheet' Target='/sheet.xml'/>"
             "<Relationship Id='r2' Type='x/styles' Target='styles.xml'/>"
             "<Relationship Id='r3' Type='x/sharedStrings' Target='./strings.xml'/>");
    gsf_output_close(GSF_OUTPUT(links));
    add_part(zip, "book.xml", NULL, "workbook", workbook);
    add_part(zip, "sheet.xml", parts->prolog, "worksheet", parts->sheet);
    add_part(zip, "styles.xml", NULL, "styleSheet", parts->styles);
    add_part(zip, "strings.xml", NULL, "sst", parts->strings);
    gsf_output_close(GSF_OUTPUT(zip));
    return g_bytes_new(gsf_output_memory_get_bytes(GSF_OUTPUT_MEMORY(sink)),
                       gsf_output_size(GSF_OUTPUT(sink)));
}
