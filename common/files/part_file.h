/* The hidden names under which files are written. A name tells the computer, its boot and the
 * process, and so whether the writer can still be at work. */
#pragma once

/* A path in @folder, for g_mkstemp(). */
char *qc_part_file_template(const char *folder);
/* Removes those whose writer has ended, with any logs that SQLite made beside them. Another
 * computer's are left for a day. The folder that this program swept last is passed over for an
 * hour. */
void qc_part_file_sweep(const char *folder);
