/* What the parts behind packing_list.h share. */
#pragma once

#include "station/import/packing_list.h"
#include "station/import/table/table.h"

/* Headings: packing_list_headings.c */

/* How near a heading comes to what arrived. Of two quantities, the earlier kind is the lot's. */
typedef enum {
    QC_COUNT_RECEIVED,
    QC_COUNT_SHIPPED,
    QC_COUNT_TOTAL,
    QC_COUNT_PLAIN,
    QC_COUNT_VAGUE, /* "pcs", "size" */
    QC_COUNT_ORDERED,
    QC_COUNT_UNCLEAR, /* some other quantity: never taken, but it casts doubt */
} QcCountKind;
/* The rank of a supplier's column that names the maker, who is seldom the seller. */
#define QC_RANK_MAKER 2

typedef struct {
    QcPackingColumn column; /* QC_COLUMN_COUNT for none */
    guint rank;             /* the lower wins; a QcCountKind for the quantity */
    QcDateOrder date_order; /* if the heading says, as in "Date (DD/MM/YYYY)" */
    gboolean or_date;       /* "Shipped" heads a count or a date, and only its cells tell which */
} QcHeading;

QcHeading qc_packing_heading(const char *text);
gboolean qc_packing_is_heading(const char *text);
/* @text in the form in which headings are compared. */
char *qc_packing_heading_key(const char *text);
/* "pcs" and its kind. */
gboolean qc_packing_means_pieces(const char *text);
gboolean qc_packing_means_total(const char *text);

/* Which column is which: packing_list_layout.c */

/* The columns that a user chose for an earlier list. */
typedef struct {
    char *supplier;
    char *heading_row; /* qc_packing_row_key() of that list's */
    char *columns[QC_COLUMN_COUNT];
} QcColumnChoice;

enum { QC_MOST_PART_COLUMNS = 6 };

typedef struct {
    const QcSheet *sheet;
    guint heading;                   /* index of the row */
    int columns[QC_COLUMN_COUNT];    /* -1 if absent */
    guint ranks[QC_COLUMN_COUNT];    /* 0 for one that the user chose */
    int parts[QC_MOST_PART_COLUMNS]; /* every column of part numbers, the best first, then -1 */
    int unclear_count;               /* a QC_COUNT_UNCLEAR column, or -1 */
    QcDateOrder date_order;
    const QcColumnChoice *remembered; /* the one that was applied, or NULL */
} QcLayout;

char *qc_packing_row_key(GStrv headings);
/* @choices: QcColumnChoice, oldest first, or NULL. Even a failure leaves the best guess in @layout,
 * unless its sheet is NULL. */
gboolean qc_packing_find_layout(const QcWorkbook *book, const QcImportOptions *options,
                                const GPtrArray *choices, QcLayout *layout, GError **error)
    QC_MUST_CHECK;
GStrv qc_packing_row_texts(const QcRow *row);

/* Faults are gathered, so that the user can mend a file in one go: packing_list_faults.c */

typedef GArray QcFaults;
QcFaults *qc_faults_new(void);
void qc_faults_add(QcFaults *faults, guint line, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Fails, with the faults in the order of their lines, unless there are none. */
gboolean qc_faults_check(QcFaults *faults, const QcPackingList *list, GError **error) QC_MUST_CHECK;
void qc_packing_note(QcPackingList *list, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Numbers: packing_list_quantity.c */

/* Evidence from a whole column on what "1.000" and "1,000" mean in it. */
typedef struct {
    gboolean marks_decimals[2], marks_thousands[2]; /* for the point and the comma */
} QcNotation;
QcNotation qc_packing_notation(const QcLayout *layout, char separator);
/* A whole number from @least to the largest lot. */
gboolean qc_packing_quantity(const QcCell *cell, const QcNotation *notation, guint least,
                             guint *quantity, GError **error) QC_MUST_CHECK;

/* One list being read. */
typedef struct {
    QcPackingList *list;
    QcFaults *faults;
    const QcImportOptions *options;
    const GPtrArray *choices;
    /* The module that has one of these part numbers. NULL takes each part as it is written. */
    char *(*find_module)(gpointer data, const char *const *numbers, GError **error);
    gpointer data;
    gboolean is_preview; /* the app's, which has controls where the command line has flags */

    QcLayout layout;
    QcNotation notation;
    QcDateOrder date_order;
    char separator;
    gboolean from_1904;
    GHashTable *coded_parts;         /* those that a row has given a lot code for */
    char *defaults[QC_COLUMN_COUNT]; /* for rows that give none, from a flag or the title */
} QcListReader;

/* The columns that users chose before, oldest first: packing_list_choices.c */

GPtrArray *qc_column_choices_load(QcStation *station, GError **error);
/* Does nothing unless the options name a column, and not as it is remembered already. */
gboolean qc_column_choices_save(QcStation *station, const QcListReader *reader, GError **error)
    QC_MUST_CHECK;

/* Cells: packing_list_cells.c. What fails adds a fault and gives NULL or FALSE. */

const QcRow *qc_packing_heading_row(const QcListReader *reader);
const QcCell *qc_packing_cell(const QcListReader *reader, const QcRow *row, QcPackingColumn column);
gboolean qc_packing_is_blank(const QcCell *cell);
char *qc_packing_tidy(const char *text, QcPackingColumn column);
/* Of a blank cell, the column's default; without one, a fault if it is @required. */
char *qc_packing_text(QcListReader *reader, const QcRow *row, QcPackingColumn column,
                      gboolean required);
char *qc_packing_date(QcListReader *reader, const QcRow *row);
gboolean qc_packing_count(QcListReader *reader, const QcRow *row, QcPackingColumn column,
                          guint least, guint *count);
/* Settles the order of dates and the defaults, before any row is read. */
gboolean qc_packing_read_title(QcListReader *reader, GError **error) QC_MUST_CHECK;

/* From rows to lots: packing_list_amount.c and packing_list_sums.c */

typedef struct QcPackingLine QcPackingLine;
struct QcPackingLine {
    const QcRow *row;
    QcPackingEntry *entry; /* NULL for a row of a part that is left out */
    guint quantity;
    guint cartons;   /* more than 1 where @quantity may be that of each */
    gboolean unread; /* it has a quantity that could not be read */
    gboolean is_total;
    const QcPackingLine *twin; /* an earlier row that differs in its quantity at most */
    gboolean copies;           /* and not even in that */
    QcRepeats repeats;         /* as a total row has settled it */
};

/* The row's quantity and cartons. FALSE if it has a fault, or nothing came. */
gboolean qc_packing_read_amount(QcListReader *reader, QcPackingLine *line);
/* Holds the rows against their totals, and moves their entries into the list, one for each lot. */
void qc_packing_add_up(QcListReader *reader, GArray *lines);

/* packing_list.c */

QcPackingList *qc_packing_list_new(const char *name);
/* Fills @reader's list with the sound rows, and adds the others to its faults. FALSE if the file
 * holds no list at all. */
gboolean qc_packing_list_read(QcListReader *reader, GBytes *contents, GError **error) QC_MUST_CHECK;
