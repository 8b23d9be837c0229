/* Fontconfig keeps its caches to the end and links them by offsets, which LeakSanitizer cannot
 * follow. Only a sanitizer build calls this. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\n";
}

const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
