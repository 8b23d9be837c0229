/* Linked into every program of the AddressSanitizer build. */
#include <sanitizer/lsan_interface.h>

/* Fontconfig links its patterns by offsets, so what it still holds at exit looks lost. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so\n";
}

/* Tests read standard error. */
const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
