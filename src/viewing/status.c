// A status carries its own message, so that no error needs global state.
#include <frusta/status.h>

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// The length of the well-formed, printable UTF-8 character at text, or 0.
static int printable_length(const unsigned char *text) {
    static const unsigned smallest[] = {0, 0, 0xA0, 0x800, 0x10000};
    if (*text < 0x80)
        return *text >= ' ' && *text != 0x7F;
    const int length = 2 + (*text >= 0xE0) + (*text >= 0xF0);
    if (*text < 0xC2 || *text > 0xF4)
        return 0;
    unsigned code = *text & (0x7Fu >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3Fu);
    }
    return code < smallest[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

void fr_make_printable(char *text) {
    while (*text) {
        int length = printable_length((const unsigned char *)text);
        if (length == 0)
            *text = *text == '\n' || *text == '\t' ? ' ' : '?';
        text += length ? length : 1;
    }
}

fr_status fr_ok(void) {
    return (fr_status){.code = FR_OK, .message = ""};
}

fr_status fr_fail(fr_code code, const char *format, ...) {
    fr_status status = {.code = code, .message = ""};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(status.message, sizeof status.message, format, arguments);
    va_end(arguments);
    fr_make_printable(status.message);
    return status;
}

fr_status fr_status_about(const char *subject, fr_status status) {
    if (status.code == FR_OK)
        return status;
    // A long path gives way, so that the cause still fits.
    const size_t longest = 200, length = strlen(subject);
    if (length > longest)
        return fr_fail(status.code, "...%s: %s", subject + length - longest, status.message);
    return fr_fail(status.code, "%s: %s", subject, status.message);
}

void fr_log_line(fr_log log, const char *format, ...) {
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fr_make_printable(line);
    if (log.write)
        log.write(log.user, line);
}
