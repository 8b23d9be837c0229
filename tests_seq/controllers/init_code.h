/* The bytes of an init list, from the text that an engineer pastes:
 *
 *     AE D5 80                       hexadecimal, also as 0xAE, AEh or $AE
 *     Write_Command(0xAE); // off    C or Python calls; delays, pins and loops are passed over
 *     { 0xAE, 0xA8, 64 - 1 }         an array, with or without its declaration
 *     SSD1306_DISPLAYOFF             the names of Adafruit's and MicroPython's drivers, or #defined
 *     b"\xae\x00\xd5\x01\x80"        a byte string, plain or with CircuitPython's counts
 *
 * What cannot be read for certain is refused: branches, unknown names and functions. */
#pragma once

#include "common/error.h"

#define QC_MOST_INIT_BYTES 256

typedef struct {
    guint8 value;
    guint line; /* from 1 */
} QcCodeByte;

/* An array of QcCodeByte. On a failure, @line is the one at fault. */
GArray *qc_init_code_read(const char *text, guint *line, GError **error);
