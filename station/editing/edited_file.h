/* A profile, a sequence or the station file, while an engineer edits it. */
#pragma once

#include "station/station.h"

typedef enum { QC_EDITED_PROFILE, QC_EDITED_SEQUENCE, QC_EDITED_STATION } QcEditedKind;

typedef struct {
    QcEditedKind kind;
    char *name;   /* the module's id or the sequence's name; "" for the station file */
    char *path;   /* where it is saved, which is never among the shipped files */
    char *opened; /* the text as it was opened or last saved */
    char *text;
    gboolean on_disk; /* @opened came from @path */
} QcEditedFile;

QcEditedFile *qc_edited_open(QcStation *station, QcEditedKind kind, const char *name,
                             GError **error);
/* Drafts the profile @id from a datasheet, and saves it. Never replaces a module's profile. */
QcEditedFile *qc_edited_draft(QcStation *station, const char *id, const char *datasheet_path,
                              GError **error);
QcEditedFile *qc_edited_copy(const QcEditedFile *file);
void qc_edited_free(QcEditedFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcEditedFile, qc_edited_free)

/* Reads the text as a test would. The error of a draft that is unconfirmed is QC_ERROR_REFUSED,
 * and names its first gap. @line gets the faulty line, or 0. */
gboolean qc_edited_check(const QcEditedFile *file, guint *line, GError **error) QC_MUST_CHECK;
/* Takes an engineer. Saves nothing faulty but an unconfirmed draft, and nothing over what another
 * program has saved since. For the station file, @settings gets the new settings. */
gboolean qc_edited_save(QcStation *station, QcEditedFile *file, QcSettings **settings,
                        GError **error) QC_MUST_CHECK;
