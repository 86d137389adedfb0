// Pasted pieces of camera files, which say themselves whose they are.
#include "formats/cameras/cameras.h"
#include "lab/identify/identify.h"

#include <stdlib.h>
#include <string.h>

static void take_file_lens(const fr_inquiry *inquiry, const fr_file_lens *lens) {
    fr_recognition *found = inquiry->found;
    found->has_intrinsics = true;
    found->intrinsics = lens->intrinsics;
    found->width = (int)lens->width;
    found->height = (int)lens->height;
    fr_set_window(inquiry, fr_pinhole(lens->intrinsics, found->width, found->height, 1, 2));
    if (fr_largest_shift(lens) >= 0.005)
        fr_remark_on(inquiry, NULL,
                     "Its lens distortion, which no matrix can hold, shifts a pixel by up to %.3g pixels.",
                     fr_largest_shift(lens));
}

// A lens that has a near and a far is read as its OpenGL matrix would be.
static void take_volume(const fr_inquiry *inquiry, fr_volume volume) {
    const fr_mat4 matrix = fr_projection_matrix(volume, (fr_convention){.api = FR_API_OPENGL});
    fr_paste exact = {.count = 16, .says_minus_one_to_one = true};
    for (int i = 0; i < 16; i++) {
        exact.values[i] = matrix.m[i % 4][i / 4];
        exact.errors[i] = 1e-14 * fabs(exact.values[i]);
    }
    const fr_grid grid = fr_grid_of(&exact, false);
    fr_take_lens(&(fr_inquiry){.clues.api = &(fr_api){FR_API_OPENGL}, .found = inquiry->found}, &exact, &grid,
                 1);
}

static bool take_json(const fr_inquiry *inquiry, const fr_bytes *text) {
    fr_camera_list list = {0};
    const bool read = fr_read_json_cameras(text->data, text->size, NULL, &list).code == FR_OK;
    if (read) {
        const fr_scene_camera *first = list.cameras.items;
        if (list.has_pose)
            fr_set_pose(inquiry, &first->camera, list.meaning, list.tool);
        if (list.guessed_size)
            fr_set_window(inquiry, first->camera.volume);
        else if (first->width)
            take_file_lens(inquiry, &list.first_lens);
        else if (first->camera.volume.z_far != 0)
            take_volume(inquiry, first->camera.volume);
        if (list.cameras.count > 1)
            fr_remark_on(inquiry, NULL, "This is the first of %zu cameras; --cameras reads them all.",
                         list.cameras.count);
    }
    free(list.cameras.items);
    return read;
}

// A line of images.txt ends in the image's name, which tells it from any other nine numbers.
static bool take_colmap(const fr_inquiry *inquiry, const fr_bytes *text) {
    fr_recognition *found = inquiry->found;
    for (fr_scanner line = {.start = text->data, .at = text->data, .end = text->data + text->size};
         fr_skip_empty_lines(&line); fr_next_line(&line)) {
        // Each is scanned as a text of its own, since a failure counts the lines before it.
        fr_scanner as_pose = {.start = line.at, .at = line.at, .end = line.end};
        fr_scanner as_lens = as_pose;
        fr_file_lens lens;
        fr_mat4 view;
        fr_camera camera = {0};
        uint32_t id;
        double number;
        if (!found->pose_count && fr_scan_colmap_pose(&as_pose, &id, &view, &id).code == FR_OK &&
            !fr_at_line_end(&as_pose) && !fr_scan_number(&as_pose, &number) &&
            fr_camera_set_view(&camera, view, fr_describe_tool(FR_TOOL_COLMAP)->view_basis).code == FR_OK)
            fr_set_pose(inquiry, &camera, FR_WORLD_TO_CAMERA, FR_TOOL_COLMAP);
        else if (!found->has_intrinsics && fr_scan_colmap_lens(&as_lens, &id, &lens).code == FR_OK &&
                 fr_check_file_lens(&lens).code == FR_OK)
            take_file_lens(inquiry, &lens);
    }
    return found->pose_count || found->has_intrinsics;
}

bool fr_take_camera_text(const fr_inquiry *inquiry, const fr_bytes *text) {
    return (strchr(text->data, '"') && take_json(inquiry, text)) || take_colmap(inquiry, text);
}
