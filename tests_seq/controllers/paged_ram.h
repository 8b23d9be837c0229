/* A RAM of one bit a pixel, in pages of eight rows, that is written page by page. */
#pragma once

#include "tests_seq/controllers/controller.h"

extern const QcControllerOps qc_paged_ram_ops;

/* Within one page. A read's bytes arrive in @into[1] onwards: @into[0] is the dummy. */
void qc_panel_write_ram(const QcPanel *panel, guint page, guint column, const guint8 *bytes,
                        gsize count);
void qc_panel_read_ram(const QcPanel *panel, guint page, guint column, guint8 *into, gsize count);
