/* A lot code is not a lot: one code comes on several parts, and in deliveries weeks apart. */
#pragma once

#include "db/lots/lot.h"
#include "station/station.h"

/* Of one lot code. */
#define QC_MOST_DELIVERIES 200

/* What is NULL is not known, and agrees with anything. All is borrowed. */
typedef struct {
    const char *module, *supplier, *date;
    const char *const *references;
} QcDelivery;

QcDelivery qc_delivery_of_lot(const QcLot *lot);
gboolean qc_same_goods(const QcDelivery *first, const QcDelivery *second);
/* The same goods, and no date, receipt or order shows two deliveries. */
gboolean qc_same_delivery(const QcDelivery *first, const QcDelivery *second);

/* The stored lots of that code, as QcLot, newest first. */
GPtrArray *qc_lots_of_code(QcStation *station, const char *code, GError **error);
/* @code, or else the first of CODE-2, CODE-3 and so on that no lot has. */
char *qc_lot_free_name(QcStation *station, const char *code, GError **error);
