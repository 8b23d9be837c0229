#include "ui/scanner_keys.h"

#include "station/receiving/scan.h"

gunichar qc_scanner_separator(guint keyval, GdkModifierType modifiers)
{
    if (!(modifiers & GDK_CONTROL_MASK))
        return keyval == GDK_KEY_F8 ? QC_SCAN_GS : keyval == GDK_KEY_F9 ? QC_SCAN_RS : 0;
    switch (keyval) {
    case GDK_KEY_bracketright:
    case GDK_KEY_plus: /* the same key on a German layout */
        return QC_SCAN_GS;
    case GDK_KEY_asciicircum:
    case GDK_KEY_6:
        return QC_SCAN_RS;
    case GDK_KEY_d:
    case GDK_KEY_D:
        return QC_SCAN_EOT;
    default:
        return 0;
    }
}

int qc_scanner_keypad_digit(guint keyval)
{
    static const guint without_num_lock[] = {
        GDK_KEY_KP_Insert, GDK_KEY_KP_End,     GDK_KEY_KP_Down,  GDK_KEY_KP_Page_Down,
        GDK_KEY_KP_Left,   GDK_KEY_KP_Begin,   GDK_KEY_KP_Right, GDK_KEY_KP_Home,
        GDK_KEY_KP_Up,     GDK_KEY_KP_Page_Up,
    };
    for (int digit = 0; digit <= 9; digit++)
        if (keyval == without_num_lock[digit] || keyval == (guint)(GDK_KEY_KP_0 + digit))
            return digit;
    return -1;
}
