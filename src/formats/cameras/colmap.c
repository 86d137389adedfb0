// COLMAP's cameras and images, in text and in binary. There a "camera" is a lens, and an "image" is a pose
// that uses one.
#include "formats/cameras/cameras.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_PARAMETERS = 16 };

// In the order of their numbers. A letter for each parameter: f for both focal lengths, x and y for each, c
// and d for the centre, k radial, q its divisor, p tangential, s and t prism in x and y, and w the FOV
// model's angle.
static const struct model {
    const char *name, *parameters;
    bool fisheye;
} MODELS[] = {
    {"SIMPLE_PINHOLE", "fcd"},
    {"PINHOLE", "xycd"},
    {"SIMPLE_RADIAL", "fcdk"},
    {"RADIAL", "fcdkk"},
    {"OPENCV", "xycdkkpp"},
    {"OPENCV_FISHEYE", "xycdkkkk", true},
    {"FULL_OPENCV", "xycdkkppkqqq"},
    {"FOV", "xycdw"},
    {"SIMPLE_RADIAL_FISHEYE", "fcdk", true},
    {"RADIAL_FISHEYE", "fcdkk", true},
    {"THIN_PRISM_FISHEYE", "xycdkkppkkst", true},
    {"RAD_TAN_THIN_PRISM_FISHEYE", "xycdkkkkkkppsstt", true},
};

typedef struct lens_entry {
    uint32_t id;
    fr_file_lens lens;
} lens_entry;

typedef struct image_entry {
    uint32_t id, lens_id;
    fr_mat4 world_to_camera;
    const char *name; // in the file's bytes
    size_t name_length;
} image_entry;

typedef struct reconstruction {
    FR_ARRAY(lens_entry) lenses;
    FR_ARRAY(image_entry) images;
} reconstruction;

static void take_parameters(const struct model *model, const double *values, fr_file_lens *lens) {
    fr_intrinsics *k = &lens->intrinsics;
    fr_distortion *d = &lens->distortion;
    double *radial = d->radial;
    double *divisor = d->divisor;
    double *tangential = d->tangential;
    double *prism_x = d->prism;
    double *prism_y = d->prism + 2;
    d->fisheye = model->fisheye;
    for (const char *letter = model->parameters; *letter; letter++, values++)
        switch (*letter) {
        case 'f': k->fx = k->fy = *values; break;
        case 'x': k->fx = *values; break;
        case 'y': k->fy = *values; break;
        case 'c': k->cx = *values; break;
        case 'd': k->cy = *values; break;
        case 'k': *radial++ = *values; break;
        case 'q': *divisor++ = *values; break;
        case 'p': *tangential++ = *values; break;
        case 's': *prism_x++ = *values; break;
        case 't': *prism_y++ = *values; break;
        default: d->field = *values; break;
        }
    *k = fr_intrinsics_from_tool(FR_TOOL_COLMAP, *k);
}

// A quaternion with w first, and a translation.
static fr_mat4 pose_from(const double v[7]) {
    return fr_mat4_mul(fr_translation(fr_v3(v[4], v[5], v[6])),
                       fr_rotation_from_quaternion((fr_vec4){v[1], v[2], v[3], v[0]}));
}

static fr_status scan_numbers(fr_scanner *text, size_t count, double *values) {
    for (size_t i = 0; i < count; i++)
        if (!fr_scan_number(text, &values[i]))
            return fr_scan_not_a_number(text);
    return fr_ok();
}

static fr_status scan_id(fr_scanner *text, uint32_t *id) {
    double value;
    FR_TRY(scan_numbers(text, 1, &value));
    if (!(value >= 0 && value <= UINT32_MAX) || value != floor(value))
        return fr_scan_fail(text, "%g is not an id", value);
    *id = (uint32_t)value;
    return fr_ok();
}

fr_status fr_scan_colmap_lens(fr_scanner *text, uint32_t *id, fr_file_lens *lens) {
    FR_TRY(scan_id(text, id));
    const fr_word name = fr_scan_word(text);
    for (const struct model *model = MODELS; model < MODELS + FR_COUNT(MODELS); model++) {
        if (!fr_word_is(name, model->name))
            continue;
        double values[2 + MOST_PARAMETERS] = {0};
        FR_TRY(scan_numbers(text, 2 + strlen(model->parameters), values));
        *lens = (fr_file_lens){.width = values[0], .height = values[1]};
        take_parameters(model, values + 2, lens);
        return fr_ok();
    }
    return fr_scan_fail(text, "`%.*s` is not a camera model that Frusta knows", FR_WORD(name));
}

fr_status fr_scan_colmap_pose(fr_scanner *text, uint32_t *id, fr_mat4 *world_to_camera, uint32_t *lens_id) {
    double values[7] = {0};
    FR_TRY(scan_id(text, id));
    FR_TRY(scan_numbers(text, 7, values));
    if (!(fabs(hypot(values[0], fr_length(fr_v3(values[1], values[2], values[3]))) - 1) < 0.02))
        return fr_scan_fail(text, "the quaternion is not of length 1");
    *world_to_camera = pose_from(values);
    return scan_id(text, lens_id);
}

static fr_status check_count(size_t count) {
    return count <= FR_MAX_CAMERAS
               ? fr_ok()
               : fr_fail(FR_ERROR_LIMIT, "there are more than the limit of %d cameras", FR_MAX_CAMERAS);
}

static fr_status read_text_lenses(fr_bytes *bytes, reconstruction *r) {
    fr_scanner text;
    FR_TRY(fr_scan_text(bytes, &text));
    for (; fr_skip_empty_lines(&text); fr_next_line(&text)) {
        lens_entry entry = {0};
        FR_TRY(fr_scan_colmap_lens(&text, &entry.id, &entry.lens));
        FR_TRY(FR_PUSH(r->lenses, entry) ? check_count(r->lenses.count) : fr_out_of_memory());
    }
    return fr_ok();
}

// Each image's line is followed by one of points, which ends in a number. That may be empty, or have been
// dropped.
static bool is_line_of_points(fr_scanner text) {
    size_t count = 0;
    for (double value; count < 12 && fr_scan_number(&text, &value);)
        count++;
    return count == 12 || (count % 3 == 0 && fr_at_line_end(&text));
}

static fr_status read_text_images(fr_bytes *bytes, reconstruction *r) {
    fr_scanner text;
    FR_TRY(fr_scan_text(bytes, &text));
    for (bool after_image = false; fr_skip_empty_lines(&text); fr_next_line(&text)) {
        after_image = !(after_image && is_line_of_points(text));
        if (!after_image)
            continue;
        image_entry entry = {0};
        FR_TRY(fr_scan_colmap_pose(&text, &entry.id, &entry.world_to_camera, &entry.lens_id));
        entry.name = text.at + strspn(text.at, " \t");
        entry.name_length = strcspn(entry.name, "\r\n");
        while (entry.name_length && fr_is_blank(entry.name[entry.name_length - 1]))
            entry.name_length--;
        FR_TRY(FR_PUSH(r->images, entry) ? check_count(r->images.count) : fr_out_of_memory());
    }
    return fr_ok();
}

// Little-endian fields. Once one runs past the end, all are 0.
typedef struct binary {
    const uint8_t *at, *end;
    bool cut_short;
} binary;

static uint64_t take_integer(binary *b, size_t size) {
    uint64_t value = 0;
    b->cut_short |= (size_t)(b->end - b->at) < size;
    for (size_t i = 0; !b->cut_short && i < size; i++)
        value |= (uint64_t)*b->at++ << (8 * i);
    return value;
}

static void take_doubles(binary *b, size_t count, double *values) {
    for (size_t i = 0; i < count; i++)
        memcpy(&values[i], &(uint64_t){take_integer(b, 8)}, sizeof *values);
}

static fr_status ends_early(uint64_t index, uint64_t count) {
    return fr_fail(FR_ERROR_FORMAT, "the file ends early, in entry %llu of %llu",
                   (unsigned long long)index + 1, (unsigned long long)count);
}

static fr_status read_binary_lenses(const fr_bytes *bytes, reconstruction *r) {
    binary b = {.at = (const uint8_t *)bytes->data, .end = (const uint8_t *)bytes->data + bytes->size};
    const uint64_t count = take_integer(&b, 8);
    for (uint64_t i = 0; i < count || b.cut_short; i++) {
        lens_entry entry = {.id = (uint32_t)take_integer(&b, 4)};
        const uint64_t model = take_integer(&b, 4);
        double values[MOST_PARAMETERS] = {0};
        if (model >= FR_COUNT(MODELS))
            return fr_fail(FR_ERROR_FORMAT, "camera %u has model %u, which Frusta does not know", entry.id,
                           (unsigned)model);
        entry.lens.width = (double)take_integer(&b, 8);
        entry.lens.height = (double)take_integer(&b, 8);
        take_doubles(&b, strlen(MODELS[model].parameters), values);
        if (b.cut_short)
            return ends_early(i, count);
        take_parameters(&MODELS[model], values, &entry.lens);
        FR_TRY(FR_PUSH(r->lenses, entry) ? check_count(r->lenses.count) : fr_out_of_memory());
    }
    return fr_ok();
}

static fr_status read_binary_images(const fr_bytes *bytes, reconstruction *r) {
    const size_t point_size = 24;
    binary b = {.at = (const uint8_t *)bytes->data, .end = (const uint8_t *)bytes->data + bytes->size};
    const uint64_t count = take_integer(&b, 8);
    for (uint64_t i = 0; i < count || b.cut_short; i++) {
        image_entry entry = {.id = (uint32_t)take_integer(&b, 4)};
        double values[7];
        take_doubles(&b, 7, values);
        entry.world_to_camera = pose_from(values);
        entry.lens_id = (uint32_t)take_integer(&b, 4);
        entry.name = (const char *)b.at;
        while (take_integer(&b, 1))
            entry.name_length++;
        const uint64_t points = take_integer(&b, 8);
        if (b.cut_short || points > (size_t)(b.end - b.at) / point_size)
            return ends_early(i, count);
        b.at += points * point_size;
        FR_TRY(FR_PUSH(r->images, entry) ? check_count(r->images.count) : fr_out_of_memory());
    }
    return fr_ok();
}

// Both kinds of entry start with their id.
static int compare_ids(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) - (*(const uint32_t *)a < *(const uint32_t *)b);
}

// In the order of their ids, which is the same for text and binary; the files' own orders are not.
static fr_status list_images(reconstruction *r, fr_camera_list *list) {
    if (!r->images.count || !r->lenses.count)
        return fr_fail(FR_ERROR_FORMAT, "the reconstruction holds no %s",
                       r->images.count ? "cameras" : "images");
    qsort(r->lenses.items, r->lenses.count, sizeof *r->lenses.items, compare_ids);
    qsort(r->images.items, r->images.count, sizeof *r->images.items, compare_ids);
    for (const image_entry *image = r->images.items; image < r->images.items + r->images.count; image++) {
        char name[1024], subject[64];
        snprintf(name, sizeof name, "%.*s", (int)FR_MIN(image->name_length, sizeof name - 1), image->name);
        snprintf(subject, sizeof subject, "image %u", image->id);
        const lens_entry *lens =
            bsearch(&image->lens_id, r->lenses.items, r->lenses.count, sizeof *lens, compare_ids);
        FR_TRY(
            fr_status_about(subject, lens ? fr_list_camera(list, name, image->world_to_camera, &lens->lens)
                                          : fr_fail(FR_ERROR_FORMAT, "it uses camera %u, which is not there",
                                                    image->lens_id)));
    }
    return fr_ok();
}

fr_status fr_read_colmap(fr_bytes *cameras, fr_bytes *images, bool binary_form, fr_camera_list *list) {
    reconstruction r = {0};
    list->tool = FR_TOOL_COLMAP;
    list->has_pose = true;
    fr_status status = binary_form ? fr_status_about("cameras.bin", read_binary_lenses(cameras, &r))
                                   : fr_status_about("cameras.txt", read_text_lenses(cameras, &r));
    if (status.code == FR_OK)
        status = binary_form ? fr_status_about("images.bin", read_binary_images(images, &r))
                             : fr_status_about("images.txt", read_text_images(images, &r));
    if (status.code == FR_OK)
        status = list_images(&r, list);
    free(r.lenses.items);
    free(r.images.items);
    return status;
}
