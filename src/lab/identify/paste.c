// Pasted text has digits that are not entries: in type names, subscripts, labels and timestamps. The scanner
// drops those that it can tell by their spelling. If that does not leave 16, a few readings of the layout
// are tried in turn.
#include "lab/identify/paste.h"

#include "formats/text.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct number {
    double value;
    int last_place, digits; // the power of ten of its last digit, and how many are significant
    int line, section;      // a section starts at a word that names a matrix or a setting
    bool whole, padded;     // has no fraction; ends in a zero that a trimming printer would drop
    bool in_comment, after_words, in_projection;
} number;

typedef FR_ARRAY(number) number_list;

typedef struct scanner {
    const char *start, *at;
    bool decimal_comma;
    number state; // what the next number inherits
    bool in_block_comment;
} scanner;

static bool is_letter(char c) {
    return (fr_lower(c) >= 'a' && fr_lower(c) <= 'z') || c == '_';
}

static const char *skip_digits(const char *at) {
    return at + strspn(at, "0123456789");
}

static const char *skip_name(const char *at) {
    while (is_letter(*at) || fr_is_digit(*at))
        at++;
    return at;
}

// Replaces typographic minus signs, and blanks out terminal colours and all else outside ASCII.
static void to_ascii(char *text, size_t size) {
    char *out = text;
    for (const char *at = text; at < text + size; at++) {
        if (fr_starts_with(at, "\xE2\x88\x92") || fr_starts_with(at, "\xE2\x80\x93")) {
            *out++ = '-';
            at += 2;
        } else if (fr_starts_with(at, "\xC3\x97")) { // 4×4
            *out++ = 'x';
            at++;
        } else if (at[0] == '\x1B' && at[1] == '[') {
            at += 2 + strspn(at + 2, "0123456789;");
            *out++ = ' ';
        } else if (at[0] == '\\' && (at[1] == 'n' || at[1] == 't') && !is_letter(at[2])) {
            // An escaped line end or tab, from a quoted string.
            *out++ = *++at == 'n' ? '\n' : ' ';
        } else {
            *out++ = *at & 0x80 || *at == 0 ? ' ' : *at;
        }
    }
    *out = 0;
}

// Commas are decimal where digits stand on both sides of some, no number has two, and none has a point.
static bool uses_decimal_comma(const char *text) {
    int commas = 0, points = 0;
    for (const char *at = text; *at; at++) {
        if (!fr_is_digit(at[0]) || (at[1] != ',' && at[1] != '.') || !fr_is_digit(at[2]))
            continue;
        const char *after = skip_digits(at + 2);
        if (at[1] == ',' && after[0] == ',' && fr_is_digit(after[1]))
            return false;
        commas += at[1] == ',';
        points += at[1] == '.';
    }
    return commas > 4 * points; // a timestamp or a version may have a point all the same
}

// The length of a subscript or a shape at `at`: [3], [4, 4] =, (0,1):, <float, 4, 4>, shape=(4, 4).
static size_t subscript_length(const scanner *s) {
    const char *at = s->at;
    if (*at == '<' && at > s->start && (is_letter(at[-1]) || fr_is_digit(at[-1]))) {
        size_t length = 1 + strcspn(at + 1, "<>.\n");
        return at[length] == '>' || at[length] == '<' ? length : 0;
    }
    if (*at != '[' && *at != '(')
        return 0;
    size_t length = 1 + strspn(at + 1, "0123456789, ");
    if ((at[length] != ']' && at[length] != ')') || length > 9)
        return 0;
    size_t commas = 0;
    for (size_t i = 0; i < length; i++)
        commas += at[i] == ',';
    // Parentheses around one number, as in float(1), hold a value unless a colon or = follows.
    bool is_cast = *at == '(' && commas == 0 && !strchr("=:", at[length + 1 + strspn(at + length + 1, " ")]);
    return commas <= 2 && !is_cast && skip_digits(at + 1)[0] != ' ' ? length + 1 : 0;
}

static void scan_word(scanner *s) {
    static const char *const sections[] = {"view",  "model", "world", "inv",      "clear",
                                           "depth", "near",  "far",   "distance", "transform"};
    static const char *const counts[] = {"size", "length", "len",  "count",  "rows", "cols",
                                         "cuda", "frame",  "line", "offset", "id"};
    const char *end = skip_name(s->at);
    char word[64];
    snprintf(word, sizeof word, "%.*s", (int)FR_MIN(end - s->at, 63), s->at);
    bool other = false;
    for (size_t i = 0; i < FR_COUNT(sections); i++)
        other |= fr_contains(word, sections[i]);
    bool projection = !other && fr_contains(word, "proj");
    if (other || (projection && !s->state.in_projection)) {
        s->state.section++;
        s->state.in_projection = projection;
    }
    s->state.after_words = true;
    s->at = end;
    const char *value = end + strspn(end, " =:#"), *value_end = skip_digits(value);
    bool counted = *end == ':' && value == end + 1 && end - strlen(word) > s->start &&
                   end[-(ptrdiff_t)strlen(word) - 1] == '.'; // file.c:12
    for (size_t i = 0; i < FR_COUNT(counts); i++)
        counted |= fr_same_name(word, counts[i]);
    if (counted && *value_end != '.' && !(s->decimal_comma && *value_end == ','))
        s->at = value_end;
}

static const char *scan_digits(const scanner *s, number *found) {
    char text[80];
    const char *at = s->at;
    bool fraction = false;
    for (at += *at == '-' || *at == '+';; at++) {
        if (!fraction && (*at == '.' || (s->decimal_comma && *at == ',' && fr_is_digit(at[1])))) {
            fraction = true;
        } else if (!fr_is_digit(*at)) {
            break;
        } else if (found->digits < 40) {
            found->last_place -= fraction;
            found->padded = fraction && *at == '0' && found->last_place < -1;
            if (found->digits || *at != '0')
                text[found->digits++] = *at;
        }
    }
    found->whole = !fraction;
    if (fr_lower(*at) == 'e' && fr_is_digit(at[1 + (at[1] == '-' || at[1] == '+')])) {
        char *end;
        long exponent = strtol(at + 1, &end, 10);
        found->last_place += (int)FR_MAX(-999, FR_MIN(exponent, 999));
        found->whole = false;
        at = end;
    }
    const size_t length = (size_t)found->digits;
    // No decimal mark, so no locale.
    snprintf(text + length, sizeof text - length, "%se%d", length ? "" : "0", found->last_place);
    found->value = (*s->at == '-' ? -1 : 1) * strtod(text, NULL);
    return at;
}

// False for digits that turn out to be something else.
static bool scan_number(scanner *s, number *found) {
    *found = s->state;
    const char *end = scan_digits(s, found), *next = end + strspn(end, " \"'");
    // A date or a time.
    if (found->whole && (*end == ':' || *end == '-' || *end == '/') && fr_is_digit(end[1])) {
        s->at = end + strspn(end, "0123456789:./-");
        return false;
    }
    bool suffix = *end && strchr("fFdDlL", *end) && !is_letter(end[1]);
    s->at = skip_name(end);
    if (*end == '#' && end[-1] == '.') { // 1.#INF
        found->value = NAN;
        s->at = skip_name(end + 1);
    }
    return (suffix || !is_letter(*end)) && !(found->whole && (*next == ':' || *next == '='));
}

static void scan_punctuation(scanner *s) {
    const char *at = s->at++;
    if (at[0] == '\n' || (at[0] == '\r' && at[1] != '\n'))
        s->state = (number){
            .line = s->state.line + 1, .section = s->state.section, .in_projection = s->state.in_projection};
    if (at[0] == '/' && at[1] == '*')
        s->in_block_comment = true;
    s->state.in_comment |= s->in_block_comment || at[0] == '#' || (at[0] == '/' && at[1] == '/');
    if (at[0] == '*' && at[1] == '/')
        s->in_block_comment = s->state.in_comment = false;
}

static bool scan_all(const char *text, number_list *numbers) {
    scanner s = {.start = text, .at = text, .decimal_comma = uses_decimal_comma(text)};
    while (*s.at) {
        const char *unsigned_at = s.at + (*s.at == '-' || *s.at == '+');
        fr_word word = {unsigned_at, (size_t)(skip_name(unsigned_at) - unsigned_at)};
        number found = s.state;
        bool keep = false;
        if (fr_word_is(word, "nan") || fr_word_is(word, "inf") || fr_word_is(word, "infinity")) {
            found.value = NAN;
            keep = true;
            s.at = word.text + word.length;
        } else if (is_letter(*s.at)) {
            scan_word(&s);
        } else if (fr_is_digit(unsigned_at[*unsigned_at == '.'])) {
            keep = scan_number(&s, &found);
        } else if (subscript_length(&s)) {
            s.at += subscript_length(&s);
        } else {
            scan_punctuation(&s);
        }
        if (keep && !FR_PUSH(*numbers, found))
            return false;
    }
    return true;
}

typedef enum layout { ALL, ROWS, PROJECTION, PROJECTION_ROWS, UNION_MEMBERS, LAYOUT_COUNT } layout;

// Rows have four numbers, or all sixteen. Whole numbers before them are labels; other lines with words are
// prose.
static size_t first_entry_of_line(const number *line, size_t count) {
    size_t entries = count >= 16 ? 16 : 4, labels = 0;
    while (labels < count && line[labels].whole)
        labels++;
    if (count >= entries && count - entries <= labels &&
        (count == entries || line[count - entries].after_words || !line[count - 1].whole))
        return count - entries;
    return line[count - 1].after_words ? count : 0;
}

// Copies the entries that a layout gives into `chosen`, as far as they fit, and counts them.
static size_t choose(const number *numbers, size_t count, layout kind, number chosen[16]) {
    size_t found = 0;
    int section = -1;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && numbers[end].line == numbers[first].line &&
               numbers[end].section == numbers[first].section)
            end++;
        if (kind == PROJECTION || kind == PROJECTION_ROWS) {
            if (!numbers[first].in_projection || (found == 16 && numbers[first].section != section))
                continue;
            found = numbers[first].section == section ? found : 0;
            section = numbers[first].section;
        }
        size_t i =
            first +
            (kind == ROWS || kind == PROJECTION_ROWS ? first_entry_of_line(&numbers[first], end - first) : 0);
        for (; i < end; i++) {
            // A debugger prints each of GLM's components under three names: x, r and s.
            if (kind == UNION_MEMBERS && i % 3 && numbers[i].value == numbers[i - 1].value)
                continue;
            if (found < 16)
                chosen[found] = numbers[i];
            found++;
        }
    }
    return kind == UNION_MEMBERS && count != 48 ? 0 : found;
}

static bool choose_any(const number *numbers, size_t count, number chosen[16]) {
    for (layout kind = ALL; kind < LAYOUT_COUNT; kind++)
        if (choose(numbers, count, kind, chosen) == 16)
            return true;
    return false;
}

// A short number among long ones had its zeros trimmed, so it is as exact as they are.
static void estimate_errors(const number chosen[16], fr_paste *paste) {
    int finest_place = 0, most_digits = 0;
    bool padded = false, doubles = false;
    for (int i = 0; i < 16; i++) {
        finest_place = FR_MIN(finest_place, chosen[i].last_place);
        most_digits = FR_MAX(most_digits, chosen[i].digits);
        padded |= chosen[i].padded;
        doubles |= chosen[i].digits > 11 && fabs((float)chosen[i].value / chosen[i].value - 1) > 1e-10;
    }
    if (!padded) {
        finest_place = FR_MIN(finest_place, -3);
        most_digits = FR_MAX(most_digits, 4);
    }
    for (int i = 0; i < 16; i++) {
        const number *n = &chosen[i];
        int place =
            FR_MIN(n->last_place,
                   n->digits ? FR_MAX(finest_place, n->last_place + n->digits - most_digits) : finest_place);
        paste->values[i] = n->value;
        paste->errors[i] = pow(10, place) / 2 + fabs(n->value) * (doubles ? 1e-14 : FLT_EPSILON);
    }
}

static fr_status read_numbers(const char *text, number_list *numbers, fr_paste *paste) {
    if (!scan_all(text, numbers))
        return fr_out_of_memory();
    number chosen[16], in_comments[16];
    bool found_anywhere = choose_any(numbers->items, numbers->count, in_comments);
    size_t all = numbers->count, plain = 0;
    for (size_t i = 0; i < all; i++)
        if (!numbers->items[i].in_comment)
            numbers->items[plain++] = numbers->items[i];
    if (!choose_any(numbers->items, plain, chosen)) {
        if (!found_anywhere || plain > 0)
            return fr_fail(FR_ERROR_FORMAT,
                           "found %zu numbers, and a 4x4 matrix has 16; paste one matrix alone%s",
                           plain ? plain : all,
                           plain == 9 ? " (a 3x3 may be intrinsics: see `frusta matrix --intrinsics`)" : "");
        memcpy(chosen, in_comments, sizeof chosen);
    }
    for (int i = 0; i < 16; i++)
        if (!(fabs(chosen[i].value) < FLT_MAX))
            return fr_fail(FR_ERROR_FORMAT,
                           "number %d is NaN or infinite; look for near = far, an aspect of 0/0, or an "
                           "infinite far in a finite formula",
                           i + 1);
    estimate_errors(chosen, paste);
    paste->says_zero_to_one = strstr(text, "clip z 0..1") != NULL;
    paste->says_minus_one_to_one = strstr(text, "clip z -1..1") != NULL;
    paste->says_left_handed = fr_contains(text, "left-handed");
    paste->says_right_handed = fr_contains(text, "right-handed");
    return fr_ok();
}

fr_status fr_read_paste(const char *text, size_t length, fr_paste *paste) {
    if (length > 1 << 20)
        return fr_fail(FR_ERROR_LIMIT, "the text is longer than 1 MiB; paste one matrix alone");
    fr_bytes copy = {calloc(length + 1, 1), length};
    if (!copy.data)
        return fr_out_of_memory();
    if (length)
        memcpy(copy.data, text, length);
    number_list numbers = {0};
    fr_status status = fr_decode_text(&copy);
    if (status.code == FR_OK) {
        to_ascii(copy.data, copy.size);
        status = read_numbers(copy.data, &numbers, paste);
    }
    free(numbers.items);
    free(copy.data);
    return status;
}
