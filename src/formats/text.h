// The text scanner that the OBJ, MTL, PLY and STL readers share. It does not depend on the locale.
#pragma once

#include "base/base.h"
#include "base/system.h"

typedef struct fr_scanner {
    const char *start, *at, *end; // *end is a zero byte
} fr_scanner;

typedef struct fr_word {
    const char *text;
    size_t length;
} fr_word;

// Stands for the line break of a continued line: it is blank, but still counts in line numbers.
#define FR_JOINED_LINE '\v'

// Turns UTF-16 and UTF-32 into UTF-8 and drops a byte-order mark. Other bytes stay, so binary data is safe.
fr_status fr_decode_text(fr_bytes *bytes);
// A lone CR becomes LF, and the no-break space of text from a web page becomes blank.
void fr_unify_blanks(char *text, size_t size);
// All of the above for a file that is text throughout; one that is not is an error.
fr_status fr_scan_text(fr_bytes *bytes, fr_scanner *scanner);

static inline bool fr_is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == FR_JOINED_LINE;
}

static inline bool fr_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool fr_ends_word(char c) {
    return fr_is_blank(c) || c == '\n' || c == 0;
}

// Skips blanks, and says whether the line is over, but for a comment.
static inline bool fr_at_line_end(fr_scanner *s) {
    while (fr_is_blank(*s->at))
        s->at++;
    return *s->at == '\n' || *s->at == '#' || *s->at == 0;
}

void fr_next_line(fr_scanner *s);
bool fr_skip_empty_lines(fr_scanner *s);         // false at the end of the text
fr_word fr_scan_word(fr_scanner *s);             // empty at the end of the line
bool fr_word_is(fr_word word, const char *name); // in any letter case
// The rest of the line without blanks or quotes around it, cut to fit.
void fr_scan_rest(fr_scanner *s, char *name, size_t size);
// Also reads a decimal comma, nan and inf. On failure nothing is consumed.
bool fr_scan_number(fr_scanner *s, double *value);

// These start with "line N: ".
fr_status fr_scan_fail(const fr_scanner *s, const char *format, ...) FR_PRINTF(2);
fr_status fr_scan_not_a_number(fr_scanner *s); // says what stands there instead

// A word, cut short, for "%.*s".
#define FR_WORD(word) (int)FR_MIN((word).length, 40), (word).text
