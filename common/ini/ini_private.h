/* What the parser (ini.c) and the getters (ini_values.c) share. */
#pragma once

#include "common/ini/ini.h"

typedef struct {
    char *value;
    guint line, last_line; /* from 1; they differ where a value is continued */
    GString *code;         /* for pasted code, its lines as they stand; else NULL */
    char *comment;         /* the first line's trailing comment, or NULL */
} QcIniEntry;

typedef struct {
    guint line, last_line;
    GPtrArray *keys; /* in file order, NULL-terminated */
    GHashTable *entries;
} QcIniSection;

struct QcIni {
    char *name, *text, *guessed_encoding;
    const QcIniCode *code; /* or NULL */
    GPtrArray *names;      /* of sections, in file order, NULL-terminated */
    GHashTable *sections;
    int comma_votes;   /* values that are sure to have a decimal comma, less those with a point */
    GHashTable *asked; /* section name -> set of the keys that a getter asked for */
};

QcIniSection *qc_ini_find_section(const QcIni *ini, const char *section);
QcIniEntry *qc_ini_find_entry(const QcIni *ini, const char *section, const char *key);
