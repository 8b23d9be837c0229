/* XML parts of a zip archive, streamed within limits that a crafted archive cannot get round. */
#pragma once

#include "common/error.h"

typedef struct QcXmlArchive QcXmlArchive;
typedef struct QcXmlElement QcXmlElement;

/* Names come without their namespace. Either function may be NULL. */
typedef struct {
    gboolean (*open)(gpointer data, const char *name, QcXmlElement *element, GError **error);
    /* @text is what stands between the last tag and this closing one. */
    gboolean (*close)(gpointer data, const char *name, const char *text, GError **error);
} QcXmlHandler;

/* Borrows @name and @contents. */
QcXmlArchive *qc_xml_archive_open(const char *name, GBytes *contents, GError **error);
void qc_xml_archive_free(QcXmlArchive *archive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcXmlArchive, qc_xml_archive_free)

gboolean qc_xml_archive_has(QcXmlArchive *archive, const char *part);
gboolean qc_xml_archive_read(QcXmlArchive *archive, const char *part, const QcXmlHandler *handler,
                             gpointer data, GError **error) QC_MUST_CHECK;
/* "" if absent. Valid until the handler returns. */
const char *qc_xml_attribute(QcXmlElement *element, const char *name);
