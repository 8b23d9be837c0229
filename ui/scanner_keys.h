/* The keys by which scanners send the characters that a keyboard lacks. */
#pragma once

#include <gtk/gtk.h>

/* The separator that a chord such as Ctrl+], or F8 or F9, stands for; else 0. */
gunichar qc_scanner_separator(guint keyval, GdkModifierType modifiers);
/* The digit of a keypad key, with or without Num Lock, as in Alt+029; else -1. */
int qc_scanner_keypad_digit(guint keyval);
