/* What reaches the terminal. Names, notes, paths and servers' answers may hold control characters,
 * with which they could redraw a verdict. */
#pragma once

#include <glib.h>

/* From now on, whatever is written to stdout and stderr has each control character but the line
 * feed and the tab as a blank, and U+FFFD for bytes that are not UTF-8. Their fileno() is then -1.
 */
void qc_terminal_guard(void);
/* On a terminal, shows a line of progress on standard error in place of the last one. "" wipes it.
 */
void qc_terminal_progress(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Prints @text byte for byte, unless standard output is a terminal. */
void qc_terminal_print_data(const char *text);
