#include "station/cli/terminal.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    int fd;
    gboolean raw;
    char unfinished[8]; /* a character may be split between two writes */
    gsize unfinished_size;
} Stream;

static Stream output = { STDOUT_FILENO }, errors = { STDERR_FILENO };

static gboolean write_all(int fd, const char *bytes, gsize size)
{
    for (gsize done = 0; done < size;) {
        ssize_t written = write(fd, bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return FALSE;
        done += MAX(written, 0);
    }
    return TRUE;
}

static void add_byte(Stream *stream, char byte, GString *safe)
{
    if (stream->unfinished_size > 0 && (byte & 0xc0) != 0x80) {
        g_string_append_unichar(safe, 0xfffd);
        stream->unfinished_size = 0;
    }
    stream->unfinished[stream->unfinished_size++] = byte;
    gunichar character =
        byte ? g_utf8_get_char_validated(stream->unfinished, (gssize)stream->unfinished_size) : 0;
    if (character == (gunichar)-2)
        return;
    stream->unfinished_size = 0;
    if (character == (gunichar)-1)
        character = 0xfffd;
    else if (g_unichar_iscntrl(character) && character != '\n' && character != '\t')
        character = ' ';
    g_string_append_unichar(safe, character);
}

static ssize_t write_safely(void *cookie, const char *bytes, size_t size)
{
    Stream *stream = cookie;
    g_autoptr(GString) safe = g_string_new_len(bytes, stream->raw ? (gssize)size : 0);
    for (gsize i = 0; !stream->raw && i < size; i++)
        add_byte(stream, bytes[i], safe);
    return write_all(stream->fd, safe->str, safe->len) ? (ssize_t)size : 0;
}

static FILE *guarded(Stream *stream, FILE *plain, int buffering)
{
    FILE *file = fopencookie(stream, "w", (cookie_io_functions_t){ .write = write_safely });
    if (!file)
        return plain;
    setvbuf(file, NULL, buffering, 0);
    return file;
}

void qc_terminal_guard(void)
{
    stdout = guarded(&output, stdout, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF);
    stderr = guarded(&errors, stderr, _IONBF);
}

void qc_terminal_progress(const char *format, ...)
{
    static const char wipe[] = "\r\033[K";
    if (!isatty(STDERR_FILENO) || !write_all(STDERR_FILENO, wipe, strlen(wipe)))
        return;
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    fputs(text, stderr);
}

void qc_terminal_print_data(const char *text)
{
    fflush(stdout);
    output.raw = !isatty(STDOUT_FILENO);
    fputs(text, stdout);
    fflush(stdout);
    output.raw = FALSE;
}
