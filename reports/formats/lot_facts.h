/* A lot as a flat list of named values, for the formats that have no fields of their own for it. */
#pragma once

#include "db/lots/lot.h"

typedef enum {
    QC_VALUE_NONE,
    QC_VALUE_TEXT,
    QC_VALUE_INTEGER,
    QC_VALUE_NUMBER,
    QC_VALUE_FLAG,
    QC_VALUE_TIME,
    QC_VALUE_DATE,
} QcValueType;

typedef struct {
    QcValueType type;
    union {
        const char *text; /* borrowed */
        double number;    /* also of an integer or a flag */
        struct {
            gint64 time_us; /* of a date: its midnight in UTC */
            int utc_offset_s;
        };
    };
} QcValue;

/* Each gives QC_VALUE_NONE for NULL, "", a number that is not finite, or a time of 0. */
QcValue qc_value_text(const char *text);
QcValue qc_value_integer(gint64 integer);
QcValue qc_value_number(double number);
QcValue qc_value_flag(gboolean flag);
QcValue qc_value_time(gint64 time_us, int utc_offset_s);
QcValue qc_value_date(const char *iso_date);

/* Appends the value as XML Schema spells it. Text is appended as it is. */
void qc_value_append(GString *out, const QcValue *value);

typedef struct {
    const char *id;    /* for a program: "Major.Ac" */
    const char *title; /* for a person: "Major: accept with up to" */
    QcValue value;
} QcFact;

typedef void (*QcFactFunc)(const QcFact *fact, gpointer data);

/* Facts without a value are left out. */
gboolean qc_lot_each_fact(QcDb *db, const QcLot *lot, QcFactFunc visit, gpointer data,
                          GError **error) QC_MUST_CHECK;
