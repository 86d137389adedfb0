// Reads words and numbers from the text formats.
#include "formats/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

typedef struct wide_encoding {
    size_t width;
    bool big_endian;
} wide_encoding;

static uint32_t code_unit(const fr_bytes *bytes, wide_encoding encoding, size_t index) {
    const uint8_t *at = (const uint8_t *)bytes->data + index * encoding.width;
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | at[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

// By its byte-order mark, or else by a start of ASCII in that width.
static bool is_encoded_as(const fr_bytes *bytes, wide_encoding encoding) {
    size_t units = bytes->size / encoding.width;
    size_t ascii = 0;
    size_t sample = FR_MIN(units, 64);
    if (units > 0 && code_unit(bytes, encoding, 0) == 0xFEFF)
        return true;
    for (size_t i = 0; i < sample; i++) {
        uint32_t unit = code_unit(bytes, encoding, i);
        if (unit < '\t')
            return false;
        ascii += unit < 0x7F;
    }
    return ascii > sample / 2;
}

static char *put_utf8(char *out, uint32_t code) {
    int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000); // the bytes after the first
    *out++ = (char)(tail ? 0xFF80u >> tail | code >> 6 * tail : code);
    while (tail--)
        *out++ = (char)(0x80 | (code >> 6 * tail & 0x3F));
    return out;
}

static fr_status widen_to_utf8(fr_bytes *bytes, wide_encoding encoding) {
    size_t units = bytes->size / encoding.width;
    char *text = malloc(units * 4 + 1), *out = text;
    if (!text)
        return fr_out_of_memory();
    for (size_t i = 0; i < units; i++) {
        uint32_t code = code_unit(bytes, encoding, i);
        if (code >= 0xD800 && code < 0xDC00 && i + 1 < units)
            code = 0x10000 + ((code & 0x3FF) << 10 | (code_unit(bytes, encoding, ++i) & 0x3FF));
        out = put_utf8(out, FR_MIN(code, 0x10FFFF));
    }
    *out = 0;
    free(bytes->data);
    *bytes = (fr_bytes){.data = text, .size = (size_t)(out - text)};
    return fr_ok();
}

fr_status fr_decode_text(fr_bytes *bytes) {
    static const wide_encoding encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < FR_COUNT(encodings); i++)
        if (is_encoded_as(bytes, encodings[i])) {
            FR_TRY(widen_to_utf8(bytes, encodings[i]));
            break;
        }
    size_t marks = 0;
    while (fr_starts_with(bytes->data + marks, "\xEF\xBB\xBF"))
        marks += 3;
    bytes->size -= marks;
    if (marks)
        memmove(bytes->data, bytes->data + marks, bytes->size + 1);
    return fr_ok();
}

void fr_unify_blanks(char *text, size_t size) {
    const char *end = text + size;
    for (char *at = memchr(text, 0xC2, size); at; at = memchr(at + 1, 0xC2, (size_t)(end - at - 1)))
        if (at[1] == '\xA0')
            at[0] = at[1] = ' ';
    for (char *at = memchr(text, '\r', size); at; at = memchr(at + 1, '\r', (size_t)(end - at - 1)))
        if (at[1] != '\n' && !(at[1] == '\r' && at[2] == '\n')) // CR CR LF is a CRLF converted twice
            *at = '\n';
}

fr_status fr_scan_text(fr_bytes *bytes, fr_scanner *scanner) {
    FR_TRY(fr_decode_text(bytes));
    // Padding, and the Ctrl-Z that DOS put at the end.
    while (bytes->size && (bytes->data[bytes->size - 1] == 0 || bytes->data[bytes->size - 1] == 0x1A))
        bytes->data[--bytes->size] = 0;
    size_t text_length = strlen(bytes->data);
    if (text_length < bytes->size)
        return fr_fail(FR_ERROR_FORMAT, "byte %zu is zero, so this is not the text that the format calls for",
                       text_length);
    fr_unify_blanks(bytes->data, bytes->size);
    *scanner = (fr_scanner){.start = bytes->data, .at = bytes->data, .end = bytes->data + bytes->size};
    return fr_ok();
}

void fr_next_line(fr_scanner *s) {
    const char *newline = *s->at == '\n' ? s->at : memchr(s->at, '\n', (size_t)(s->end - s->at));
    s->at = newline ? newline + 1 : s->end;
}

bool fr_skip_empty_lines(fr_scanner *s) {
    while (s->at < s->end && fr_at_line_end(s))
        fr_next_line(s);
    return s->at < s->end;
}

fr_word fr_scan_word(fr_scanner *s) {
    if (fr_at_line_end(s))
        return (fr_word){.text = s->at, .length = 0};
    const char *first = s->at;
    while (!fr_ends_word(*s->at))
        s->at++;
    return (fr_word){.text = first, .length = (size_t)(s->at - first)};
}

bool fr_word_is(fr_word word, const char *name) {
    size_t i = 0;
    while (i < word.length && name[i] && fr_lower(word.text[i]) == fr_lower(name[i]))
        i++;
    return i == word.length && !name[i];
}

void fr_scan_rest(fr_scanner *s, char *name, size_t size) {
    fr_at_line_end(s);
    const char *first = s->at;
    // A # belongs to the name, as in "Material #25", unless blanks set it off as a comment.
    while (*s->at && *s->at != '\n' && !(fr_is_blank(s->at[0]) && s->at[1] == '#' && fr_ends_word(s->at[2])))
        s->at++;
    const char *last = s->at;
    while (last > first && fr_is_blank(last[-1]))
        last--;
    if (last - first >= 2 && *first == '"' && last[-1] == '"') {
        first++;
        last--;
    }
    size_t length = FR_MIN((size_t)(last - first), size - 1);
    memcpy(name, first, length);
    name[length] = 0;
}

static double scale_by_ten(uint64_t digits, int exponent) {
    // Powers up to 1e22 are exact, so up to 15 digits are rounded correctly, and more are an ulp off at most.
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    int size = abs(exponent);
    double power = size < (int)FR_COUNT(powers) ? powers[size] : pow(10, size);
    if (digits == 0)
        return 0;
    return exponent < 0 ? (double)digits / power : (double)digits * power;
}

static const char *scan_exponent(const char *at, int *exponent) {
    if (fr_lower(*at) != 'e' || !fr_is_digit(at[1 + (at[1] == '-' || at[1] == '+')]))
        return at;
    int sign = at[1] == '-' ? -1 : 1, size = 0;
    for (at += 1 + !fr_is_digit(at[1]); fr_is_digit(*at); at++)
        size = FR_MIN(size * 10 + (*at - '0'), 9999);
    *exponent += sign * size;
    return at;
}

// nan, inf, and what Microsoft's C library prints for them: -nan(ind), 1.#QNAN, 1.#IND.
static bool scan_non_finite(fr_scanner *s, const char *unsigned_text, double *value) {
    fr_scanner rest = {.start = s->start, .at = unsigned_text, .end = s->end};
    fr_word word = fr_scan_word(&rest);
    bool infinite = fr_word_is(word, "inf") || fr_word_is(word, "infinity");
    if (word.text != unsigned_text ||
        !(infinite || fr_word_is(word, "nan") || fr_starts_with(word.text, "nan(") ||
          fr_starts_with(word.text, "1.#")))
        return false;
    *value = infinite ? INFINITY : NAN;
    s->at = rest.at;
    return true;
}

bool fr_scan_number(fr_scanner *s, double *value) {
    const uint64_t full = 100000000000000000; // digits past the 18th cannot change a double
    fr_at_line_end(s);
    const char *first = s->at + (*s->at == '-' || *s->at == '+'), *at = first;
    uint64_t digits = 0;
    int exponent = 0;
    for (; fr_is_digit(*at); at++) {
        if (digits < full)
            digits = digits * 10 + (uint64_t)(*at - '0');
        else
            exponent += exponent < 9999;
    }
    bool any = at > first;
    if (*at == '.' || (*at == ',' && fr_is_digit(at[1])))
        for (at++; fr_is_digit(*at); at++) {
            any = true;
            if (digits < full && exponent > -9999) {
                digits = digits * 10 + (uint64_t)(*at - '0');
                exponent--;
            }
        }
    at = scan_exponent(at, &exponent);
    if (!any || !(fr_ends_word(*at) || (*at == '#' && at[-1] != '.')))
        return scan_non_finite(s, first, value);
    *value = *s->at == '-' ? -scale_by_ten(digits, exponent) : scale_by_ten(digits, exponent);
    s->at = at;
    return true;
}

fr_status fr_scan_fail(const fr_scanner *s, const char *format, ...) {
    size_t line = 1;
    for (const char *at = s->start; at < s->at; at++)
        line += *at == '\n' || *at == FR_JOINED_LINE;
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return fr_fail(FR_ERROR_FORMAT, "line %zu: %s", line, cause);
}

fr_status fr_scan_not_a_number(fr_scanner *s) {
    fr_word word = fr_scan_word(s);
    if (word.length == 0)
        return fr_scan_fail(s, s->at == s->end ? "the file ends early, where a number should be"
                                               : "a number is missing");
    bool comma = memchr(word.text, ',', word.length) != NULL;
    return fr_scan_fail(s, "`%.*s` is not a number%s", FR_WORD(word),
                        comma ? "; a comma is read only as a decimal mark, so put blanks between numbers"
                              : "");
}
