/* Regular expressions for the datasheet's readers. A pattern is a literal, ignores letter case and
 * is compiled once. \b and \w know only ASCII, so a Chinese letter ends a word. */
#pragma once

#include <glib.h>

GRegex *qc_search_regex(const char *pattern);
gboolean qc_search(const char *text, const char *pattern);
/* The first match's @group, or NULL. */
char *qc_search_group(const char *text, const char *pattern, int group);
char *qc_search_replace(const char *text, const char *pattern, const char *with);
/* With single blanks, no control characters and at most 200 characters. */
char *qc_search_tidy(const char *text);
