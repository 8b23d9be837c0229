/* Getting a folder's names onto the medium, so that they outlast a power cut or a pulled stick.
 *
 * On FAT, syncing a folder does not write all of it: a name that was removed can stay, and share
 * its clusters with another file, which a repair then empties. So there the whole volume is synced.
 */
#pragma once

/* For an open folder. Returns 0, or errno. */
int qc_folder_sync(int folder);
/* After a library has removed files beside @path, if that is on FAT. A failure is ignored. */
void qc_folder_sync_if_fat(const char *path);
/* g_mkdir_with_parents(), with each new folder synced in its parent. Returns 0, or errno. */
int qc_folder_make(const char *path, int mode);
