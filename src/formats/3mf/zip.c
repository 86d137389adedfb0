// An archive ends with a record that points at its directory, whose entries point at the files.
#include "formats/3mf/zip.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

typedef struct zip_entry {
    uint64_t method, checksum, size, packed_size, offset;
} zip_entry;

// A little-endian field. One that lies outside the archive is 0, which no signature is.
static uint64_t field(const fr_bytes *archive, uint64_t at, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; at <= archive->size && size <= archive->size - at && i < size; i++)
        value |= (uint64_t)(uint8_t)archive->data[at + i] << (8 * i);
    return value;
}

static fr_status find_directory(const fr_bytes *archive, uint64_t *directory) {
    for (size_t end = archive->size; end >= 22 && archive->size - end < 65536; end--) {
        const size_t at = end - 22;
        if (field(archive, at, 4) != 0x06054B50)
            continue;
        const bool has_64_bits = at >= 20 && field(archive, at - 20, 4) == 0x07064B50;
        *directory =
            has_64_bits ? field(archive, field(archive, at - 12, 8) + 48, 8) : field(archive, at + 16, 4);
        return fr_ok();
    }
    return fr_fail(FR_ERROR_FORMAT, "the file ends early, at byte %zu, before its ZIP directory",
                   archive->size);
}

// A field that is all ones has its real value in an extra block.
static void widen(const fr_bytes *archive, uint64_t extra, uint64_t end, zip_entry *entry) {
    while (extra + 4 <= end && field(archive, extra, 2) != 1)
        extra += 4 + field(archive, extra + 2, 2);
    uint64_t *const fields[] = {&entry->size, &entry->packed_size, &entry->offset};
    for (size_t i = 0; i < FR_COUNT(fields); i++)
        if (*fields[i] == UINT32_MAX && extra + 12 <= end) {
            *fields[i] = field(archive, extra + 4, 8);
            extra += 8;
        }
}

static fr_status find_entry(const fr_bytes *archive, const char *name, zip_entry *entry) {
    uint64_t at = 0;
    FR_TRY(find_directory(archive, &at));
    while (field(archive, at, 4) == 0x02014B50) {
        const uint64_t length = field(archive, at + 28, 2);
        const uint64_t extra = at + 46 + length;
        const uint64_t end = extra + field(archive, at + 30, 2);
        if (end <= archive->size &&
            fr_word_is((fr_word){.text = archive->data + at + 46, .length = length}, name + (*name == '/'))) {
            *entry = (zip_entry){
                .method = field(archive, at + 10, 2),
                .checksum = field(archive, at + 16, 4),
                .size = field(archive, at + 24, 4),
                .packed_size = field(archive, at + 20, 4),
                .offset = field(archive, at + 42, 4),
            };
            widen(archive, extra, end, entry);
            return fr_ok();
        }
        at = end + field(archive, at + 32, 2);
    }
    return fr_fail(FR_ERROR_FILE, "the package has no %.200s", name);
}

static bool unpack(const zip_entry *entry, const char *packed, char *out) {
    if (entry->method == 0 && entry->size == entry->packed_size)
        return memcpy(out, packed, entry->size);
    z_stream stream = {
        .next_in = (Bytef *)packed,
        .avail_in = (uInt)entry->packed_size,
        .next_out = (Bytef *)out,
        .avail_out = (uInt)entry->size + 1,
    };
    if (entry->method != Z_DEFLATED || inflateInit2(&stream, -MAX_WBITS) != Z_OK)
        return false;
    const bool whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.total_out == entry->size;
    inflateEnd(&stream);
    return whole;
}

fr_status fr_unzip(fr_loader *loader, const fr_bytes *archive, const char *name, fr_bytes *file) {
    zip_entry entry = {0};
    FR_TRY(find_entry(archive, name, &entry));
    if (FR_MAX(entry.size, entry.packed_size) >= INT32_MAX)
        return fr_fail(FR_ERROR_LIMIT, "%.200s is past the limit of 2 GiB for a part", name);
    FR_TRY(fr_status_about(name, fr_allow_growth(loader, (double)entry.size)));
    const uint64_t start =
        entry.offset + 30 + field(archive, entry.offset + 26, 2) + field(archive, entry.offset + 28, 2);
    *file = (fr_bytes){.data = calloc(entry.size + 1, 1), .size = entry.size};
    if (!file->data)
        return fr_out_of_memory();
    if (field(archive, entry.offset, 4) == 0x04034B50 && start + entry.packed_size <= archive->size &&
        unpack(&entry, archive->data + start, file->data) &&
        crc32(0, (const Bytef *)file->data, (uInt)file->size) == entry.checksum)
        return fr_ok();
    fr_free_bytes(file);
    return fr_fail(FR_ERROR_FORMAT, "%.200s in the package is damaged", name);
}
