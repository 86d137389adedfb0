// Radiance .hdr: a text header, and rows of RGBE pixels, whose fourth byte is an exponent for the other
// three.
#include "base/base.h"

#include <frusta/image_file.h>
#include <frusta/scene.h>
#include <frusta/system.h>

#include <stdlib.h>
#include <string.h>

enum { KEPT_WIDTH = 4096, KEPT_HEIGHT = 2048, LINE_ROOM = 128 };

typedef struct reader {
    const uint8_t *at, *end;
    int width, height;
    bool bottom_first, right_first;
} reader;

static fr_status damaged(const char *why) {
    return fr_fail(FR_ERROR_FORMAT, "%s", why);
}

// False at the end of the data. A long line is cut.
static bool next_line(reader *r, char line[LINE_ROOM]) {
    const uint8_t *end = r->at < r->end ? memchr(r->at, '\n', (size_t)(r->end - r->at)) : NULL;
    if (!end)
        return false;
    const size_t length = FR_MIN((size_t)(end - r->at), LINE_ROOM - 1);
    memcpy(line, r->at, length);
    line[length - (length && line[length - 1] == '\r')] = 0;
    r->at = end + 1;
    return true;
}

// Reads "-Y 512" or the like. 0 where it is anything else.
static long long read_axis(char **at, char axis, bool *negative) {
    *at += strspn(*at, " ");
    if ((**at != '-' && **at != '+') || (*at)[1] != axis)
        return 0;
    *negative = **at == '-';
    return strtoll(*at + 2, at, 10);
}

static fr_status read_header(reader *r) {
    char line[LINE_ROOM], *at = line;
    if (!next_line(r, line) || strncmp(line, "#?", 2) != 0)
        return damaged("it is not a Radiance .hdr file, which starts with #?RADIANCE; convert it to one");
    do {
        if (!next_line(r, line))
            return damaged("it is cut short in its header");
        if (fr_starts_with(line, "FORMAT=") && !strstr(line, "32-bit_rle_rgbe"))
            return fr_fail(FR_ERROR_UNSUPPORTED, "its FORMAT is not 32-bit_rle_rgbe; save it as RGB");
    } while (*line);

    bool downward = true;
    const long long height = next_line(r, line) ? read_axis(&at, 'Y', &downward) : 0;
    const long long width = height ? read_axis(&at, 'X', &r->right_first) : 0;
    if (height < 1 || width < 1)
        return damaged("its header is not followed by a size such as -Y 512 +X 1024");
    if (FR_MAX(width, height) > FR_MAX_TEXTURE_SIZE)
        return fr_fail(FR_ERROR_LIMIT, "it is %lldx%lld, and the limit is %d each way; scale it down", width,
                       height, FR_MAX_TEXTURE_SIZE);
    r->width = (int)width;
    r->height = (int)height;
    r->bottom_first = !downward;
    return fr_ok();
}

static const char CUT_SHORT[] = "it is cut short",
                  OVERRUN[] = "it is damaged: a run of pixels does not fit its row";

// Each of the four channels in turn, as runs of one value and of differing values. Gives NULL, or what is
// wrong.
static const char *read_packed_row(reader *r, uint8_t *row) {
    for (size_t channel = 0; channel < 4; channel++)
        for (size_t x = 0; x < (size_t)r->width;) {
            if (r->at == r->end)
                return CUT_SHORT;
            const bool repeats = *r->at > 128;
            const size_t count = *r->at++ - (repeats ? 128u : 0);
            const size_t bytes = repeats ? 1 : count;
            if (count == 0 || count > (size_t)r->width - x)
                return OVERRUN;
            if (bytes > (size_t)(r->end - r->at))
                return CUT_SHORT;
            for (size_t i = 0; i < count; i++)
                row[4 * x++ + channel] = r->at[repeats ? 0 : i];
            r->at += bytes;
        }
    return NULL;
}

// Whole pixels. In old files, 1 1 1 n repeats the one before, and a second such mark counts in 256s.
static const char *read_flat_row(reader *r, uint8_t *row) {
    for (size_t x = 0, unit = 1; x < (size_t)r->width; r->at += 4) {
        if (r->end - r->at < 4)
            return CUT_SHORT;
        const bool repeats = x > 0 && memcmp(r->at, "\1\1\1", 3) == 0;
        const size_t count = repeats ? r->at[3] * unit : 1;
        if (count > (size_t)r->width - x || (repeats && unit > 256))
            return OVERRUN;
        for (size_t i = 0; i < count; i++, x++)
            memcpy(&row[4 * x], repeats ? &row[4 * x - 4] : r->at, 4);
        unit = repeats ? 256 * unit : 1;
    }
    return NULL;
}

static const char *read_row(reader *r, uint8_t *row) {
    if (r->width < 8 || r->end - r->at < 4 || r->at[0] != 2 || r->at[1] != 2 || r->at[2] >= 128)
        return read_flat_row(r, row);
    r->at += 4;
    return (r->at[-2] << 8 | r->at[-1]) == r->width
               ? read_packed_row(r, row)
               : "it is damaged: a row has another width than the header gives";
}

// A large file is averaged while it is read, so that it is never held whole. That keeps a small sun's energy.
static fr_status read_pixels(reader *r, uint8_t *row, fr_panorama *kept) {
    const int across = 1 + FR_MAX(r->width - 1, 0) / KEPT_WIDTH;
    const int down = 1 + FR_MAX(r->height - 1, 0) / KEPT_HEIGHT;
    *kept = (fr_panorama){.width = (r->width + across - 1) / across, .height = (r->height + down - 1) / down};
    kept->rgb = calloc((size_t)kept->width * kept->height, 3 * sizeof(float));
    if (!row || !kept->rgb)
        return fr_out_of_memory();
    float powers[256] = {0};
    for (int exponent = 1; exponent < 256; exponent++)
        powers[exponent] = ldexpf(1, exponent - 136);
    for (int i = 0; i < r->height; i++) {
        const char *problem = read_row(r, row);
        if (problem)
            return fr_fail(FR_ERROR_FORMAT, "%s, in row %d of %d", problem, i + 1, r->height);
        const int y = (r->bottom_first ? r->height - 1 - i : i) / down;
        const int rows = FR_MIN(down, r->height - y * down);
        for (int k = 0; k < r->width; k++) {
            const int x = (r->right_first ? r->width - 1 - k : k) / across;
            const int columns = FR_MIN(across, r->width - x * across);
            const uint8_t *rgbe = &row[4 * (size_t)k];
            const float weight = powers[rgbe[3]] / (float)(rows * columns);
            for (size_t channel = 0; channel < 3; channel++)
                kept->rgb[3 * ((size_t)y * kept->width + x) + channel] += (float)rgbe[channel] * weight;
        }
    }
    return fr_ok();
}

fr_status fr_load_panorama_bytes(const void *data, size_t size, fr_panorama *panorama) {
    FR_NOT_NULL(panorama);
    *panorama = (fr_panorama){0};
    FR_NOT_NULL(data);
    reader r = {.at = data, .end = (const uint8_t *)data + size};
    FR_TRY(read_header(&r));
    uint8_t *row = calloc(FR_MAX_TEXTURE_SIZE, 4);
    const fr_status status = read_pixels(&r, row, panorama);
    free(row);
    if (status.code != FR_OK) {
        free(panorama->rgb);
        *panorama = (fr_panorama){0};
    }
    return status;
}

fr_status fr_load_panorama(const char *path, fr_panorama *panorama) {
    FR_NOT_NULL(panorama);
    *panorama = (fr_panorama){0};
    FR_NOT_NULL(path);
    fr_bytes bytes;
    FR_TRY(fr_read_file(path, 5ull * FR_MAX_TEXTURE_SIZE * FR_MAX_TEXTURE_SIZE, &bytes));
    const fr_status status = fr_load_panorama_bytes(bytes.data, bytes.size, panorama);
    free(bytes.data);
    return fr_status_about(path, status);
}
