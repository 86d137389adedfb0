#include "formats/assimp/fbx_records.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void add_text(fbx_record *record, const char *text, size_t length) {
    if (record->text_count < FR_COUNT(record->texts))
        record->texts[record->text_count++] = (fr_word){.text = text, .length = length};
}

static void add_number(fbx_record *record, double number, int64_t id) {
    if (record->number_count < FR_COUNT(record->ids))
        record->ids[record->number_count] = id;
    if (record->number_count < FR_COUNT(record->numbers))
        record->numbers[record->number_count++] = number;
}

typedef struct cursor {
    const char *at, *end;
    bool failed;
} cursor;

// NULL past the end.
static const char *take(cursor *c, uint64_t size) {
    c->failed |= size > (uint64_t)(c->end - c->at);
    if (c->failed)
        return NULL;
    c->at += size;
    return c->at - size;
}

static uint64_t take_bits(cursor *c, size_t size) {
    const char *bytes = take(c, size);
    uint64_t bits = 0;
    for (size_t i = 0; bytes && i < size; i++)
        bits |= (uint64_t)(uint8_t)bytes[i] << 8 * i;
    return bits;
}

static double take_double(cursor *c) {
    const uint64_t bits = take_bits(c, sizeof bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void take_array(cursor *c, char type, fbx_record *record) {
    fbx_array array = {.type = type, .count = (size_t)take_bits(c, 4)};
    array.is_packed = take_bits(c, 4) != 0;
    array.data.length = (size_t)take_bits(c, 4);
    array.data.text = take(c, array.data.length);
    if (array.data.text)
        record->array = array;
}

static void take_value(cursor *c, fbx_record *record) {
    const char type = (char)take_bits(c, 1);
    if (type == 'S' || type == 'R') {
        const uint64_t length = take_bits(c, 4);
        const char *text = take(c, length);
        add_text(record, text ? text : "", text ? (size_t)length : 0);
    } else if (type == 'D') {
        add_number(record, take_double(c), 0);
    } else if (type == 'L' || type == 'I') {
        const int64_t whole = type == 'L' ? (int64_t)take_bits(c, 8) : (int32_t)take_bits(c, 4);
        add_number(record, (double)whole, whole);
    } else if (type >= 'a') {
        take_array(c, type, record);
    } else {
        c->failed = true; // a kind that no record of interest has
    }
}

// A record says where it ends, and its children follow its values. One of all zeros ends a list.
static void walk_binary(const fr_bytes *bytes, fbx_visitor *visit, void *user) {
    enum { BEFORE_VERSION = 23, FIRST_WIDE_VERSION = 7500, DEEPEST = 16 };
    cursor c = {.at = bytes->data, .end = bytes->data + bytes->size};
    take(&c, BEFORE_VERSION);
    const size_t word = take_bits(&c, 4) >= FIRST_WIDE_VERSION ? 8 : 4;
    uint64_t ends[DEEPEST];
    for (int depth = 0; !c.failed && depth < DEEPEST;) {
        while (depth > 0 && (uint64_t)(c.at - bytes->data) >= ends[depth - 1])
            depth--;
        const uint64_t end = take_bits(&c, word), count = take_bits(&c, word), size = take_bits(&c, word);
        fbx_record record = {.depth = depth, .name.length = (size_t)take_bits(&c, 1)};
        record.name.text = take(&c, record.name.length);
        cursor values = {.at = take(&c, size)};
        if (c.failed || (end == 0 && depth == 0))
            return;
        if (end == 0)
            continue;
        values.end = c.at;
        for (uint64_t i = 0; i < count && !values.failed; i++)
            take_value(&values, &record);
        visit(user, &record);
        ends[depth++] = end;
    }
}

// On a copy, since the scanner would take the next comma for a decimal one.
static bool parse_number(fr_word text, double *number, int64_t *whole) {
    char word[48];
    snprintf(word, sizeof word, "%.*s", (int)FR_MIN(text.length, sizeof word - 1), text.text);
    *whole = strtoll(word, NULL, 10);
    return fr_scan_number(&(fr_scanner){.start = word, .at = word, .end = word + strlen(word)}, number);
}

// They go on over the end of a line only after a comma.
static void scan_values(fr_scanner *text, fbx_record *record) {
    while (!fr_at_line_end(text) && !strchr("{};", *text->at)) {
        const char *first = text->at;
        if (*first == ',') {
            text->at += 1 + strspn(first + 1, " \t\r\n");
        } else if (*first == '"') {
            const size_t length = strcspn(first + 1, "\"");
            add_text(record, first + 1, length);
            text->at += 1 + length + (first[1 + length] != 0);
        } else {
            const fr_word word = {.text = first, .length = FR_MAX(strcspn(first, ", \t\r\n{}"), 1)};
            text->at += word.length;
            double number;
            int64_t whole;
            if (parse_number(word, &number, &whole))
                add_number(record, number, whole);
        }
    }
}

static fbx_array scan_array(fr_scanner *text) {
    fbx_array array = {.type = 't', .count = 1, .data = {.text = text->at, .length = strcspn(text->at, "}")}};
    for (size_t i = 0; i < array.data.length; i++)
        array.count += array.data.text[i] == ',';
    text->at += array.data.length;
    return array;
}

// An array's numbers are in a child named "a". They are given under the parent's name, as the binary form has
// them.
static void walk_text(const fr_bytes *bytes, fbx_visitor *visit, void *user) {
    fr_scanner text = {.start = bytes->data, .at = bytes->data, .end = bytes->data + bytes->size};
    fbx_record last = {0};
    for (int depth = 0; *(text.at += strspn(text.at, " \t\r\n"));) {
        const size_t length = strcspn(text.at, ":;{}\n");
        if (*text.at == '{' || *text.at == '}') {
            depth += *text.at++ == '{' ? 1 : -1;
        } else if (text.at[length] != ':') {
            text.at += FR_MAX(strcspn(text.at, "\n"), 1);
        } else {
            fbx_record record = {.depth = depth, .name = {.text = text.at, .length = length}};
            text.at += length + 1;
            if (fr_word_is(record.name, "a"))
                record = (fbx_record){.depth = last.depth, .name = last.name, .array = scan_array(&text)};
            else
                scan_values(&text, &record);
            visit(user, &record);
            last = record;
        }
    }
}

void fr_walk_fbx(const fr_bytes *bytes, fbx_visitor *visit, void *user) {
    if (fr_starts_with(bytes->data, "Kaydara FBX Binary"))
        walk_binary(bytes, visit, user);
    else
        walk_text(bytes, visit, user);
}

static bool parse_array(fbx_array array, double *numbers) {
    const char *at = array.data.text;
    for (size_t i = 0; i < array.count; i++) {
        int64_t whole;
        at += strspn(at, ", \t\r\n");
        const fr_word word = {.text = at, .length = strcspn(at, ", \t\r\n}")};
        at += word.length;
        if (!parse_number(word, &numbers[i], &whole))
            return false;
    }
    return true;
}

static double take_element(cursor *c, char type, bool as_bits) {
    if (type == 'd')
        return take_double(c);
    if (type == 'l')
        return (double)(int64_t)take_bits(c, 8);
    const uint32_t bits = (uint32_t)take_bits(c, 4);
    float value;
    memcpy(&value, &bits, sizeof value);
    return type == 'f' && !as_bits ? value : (double)(int32_t)bits;
}

static bool decode_array(fbx_array array, bool as_bits, double *numbers) {
    uLongf size = (uLongf)(array.count * (array.type == 'd' || array.type == 'l' ? 8 : 4));
    char *unpacked = array.is_packed ? malloc(size) : NULL;
    cursor c = {.at = array.data.text, .end = array.data.text + array.data.length, .failed = array.is_packed};
    if (unpacked && uncompress((Bytef *)unpacked, &size, (const Bytef *)array.data.text,
                               (uLong)array.data.length) == Z_OK)
        c = (cursor){.at = unpacked, .end = unpacked + size};
    for (size_t i = 0; i < array.count && !c.failed; i++)
        numbers[i] = take_element(&c, array.type, as_bits);
    free(unpacked);
    return !c.failed;
}

double *fr_read_fbx_array(fbx_array array, bool as_bits) {
    enum { BEST_PACKING = 1032 / 4 }; // zlib's, in elements for each byte
    double *numbers = array.count && array.count / BEST_PACKING <= array.data.length
                          ? calloc(array.count, sizeof *numbers)
                          : NULL;
    if (numbers && (array.type == 't' ? parse_array(array, numbers) : decode_array(array, as_bits, numbers)))
        return numbers;
    free(numbers);
    return NULL;
}
