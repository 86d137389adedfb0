// The experiment of Nathan Reed's "Depth Precision Visualized", through a real depth attachment.
#include "base/base.h"

#include <frusta/lab/precision.h>
#include <frusta/render/raw.h>

#include <stdlib.h>
#include <string.h>

extern const fr_embedded fr_precision_vert;

enum { WIDTH = 128, HEIGHT = (FR_PRECISION_SAMPLES + WIDTH - 1) / WIDTH };

typedef struct experiment {
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_buffer points;
    VkPipelineLayout layout;
    VkPipeline pipelines[3][2][2]; // by depth format, clip range and who divides
    fr_camera camera;
    float log_scale;                  // of precision.vert
    float values[3 * WIDTH * HEIGHT]; // first the points, then each row's depths
} experiment;

static fr_status set_up(experiment *e) {
    fr_vec3 gaze = fr_normalize(fr_sub(e->camera.target, e->camera.eye));
    const fr_volume *range = &e->camera.volume;
    for (size_t i = 0; i < FR_PRECISION_SAMPLES; i++) {
        fr_vec3 point =
            fr_step(e->camera.eye, gaze,
                    range->z_near + (range->z_far - range->z_near) * (double)i / (FR_PRECISION_SAMPLES - 1));
        e->values[3 * i] = (float)point.x;
        e->values[3 * i + 1] = (float)point.y;
        e->values[3 * i + 2] = (float)point.z;
    }
    const fr_buffer_desc desc = {
        .name = "precision points",
        .size = sizeof e->values,
        .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
        .data = e->values,
    };
    FR_TRY(fr_buffer_create(e->device, &desc, &e->points));
    FR_TRY(fr_pipeline_layout_create(e->device, "precision layout", NULL, 0, &e->layout));
    return fr_renderer_create(e->device, &e->renderer);
}

static fr_status prepare(experiment *e, const fr_precision_row *row, bool shader_divides,
                         VkPipeline *pipeline) {
    fr_target_desc target = {
        .width = WIDTH,
        .height = HEIGHT,
        .depth_format = row->depth_format,
        .distance = true,
    };
    FR_TRY(e->target ? fr_target_change(e->target, &target)
                     : fr_target_create(e->renderer, &target, &e->target));
    uint32_t log_scale;
    memcpy(&log_scale, &e->log_scale, sizeof log_scale);
    fr_pipeline_desc desc = {
        .name = "precision pipeline",
        .vertex = {.words = fr_precision_vert.data, .size = fr_precision_vert.size},
        .layout = e->layout,
        .formats = fr_target_formats(e->target),
        .constants =
            (uint32_t[]){WIDTH, HEIGHT, row->minus_one_to_one ? (uint32_t)-1 : 0, shader_divides, log_scale},
        .constant_count = 5,
        .masked_channels = 0xF,
        .points = true,
        .minus_one_to_one = row->minus_one_to_one,
    };
    fr_mesh_vertex_input(&desc, false);
    return *pipeline ? fr_ok() : fr_pipeline_create(e->device, &desc, pipeline);
}

static fr_status measure(experiment *e, const fr_precision_row *row, bool shader_divides,
                         double *ties_percent, double *swaps_percent) {
    VkPipeline *pipeline = &e->pipelines[row->depth_format][row->minus_one_to_one][shader_divides];
    FR_TRY(prepare(e, row, shader_divides, pipeline));
    fr_camera camera = e->camera;
    if (row->infinite)
        camera.volume.z_far = INFINITY;
    fr_convention convention = {
        .api = row->minus_one_to_one ? FR_API_OPENGL : FR_API_VULKAN,
        .reversed_z = row->reversed,
    };
    fr_view view = fr_make_view(&camera, convention, (fr_rect){0, 0, WIDTH, HEIGHT});
    view.state.negative_viewport = false; // the shader places the points itself
    view.state.depth_compare = FR_COMPARE_ALWAYS;
    if (row->premultiplied) {
        view.projection = fr_mat4_mul(view.projection, view.view);
        view.view = fr_mat4_identity();
    }

    fr_begin_frame(e->renderer);
    const fr_pass pass = fr_target_pass(e->target, (fr_color){0}, view.state.clear_depth);
    fr_begin_pass_with(e->renderer, &pass);
    VkCommandBuffer commands = fr_frame_commands(e->renderer);
    if (commands) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, *pipeline);
        fr_set_view_state(commands, &view);
        fr_push_matrices(commands, e->layout, &view, fr_mat4_identity());
        vkCmdBindVertexBuffers(commands, 0, 1, &e->points.handle, &(VkDeviceSize){0});
        vkCmdDraw(commands, FR_PRECISION_SAMPLES, 1, 0, 0);
    }
    fr_end_pass(e->renderer);
    FR_TRY(fr_end_frame(e->renderer));
    FR_TRY(fr_read_stored_depth(e->target, e->values));

    int ties = 0, swaps = 0;
    for (int i = 1; i < FR_PRECISION_SAMPLES; i++) {
        ties += e->values[i] == e->values[i - 1];
        swaps += row->reversed ? e->values[i] > e->values[i - 1] : e->values[i] < e->values[i - 1];
    }
    *ties_percent = 100.0 * ties / (FR_PRECISION_SAMPLES - 1);
    *swaps_percent = 100.0 * swaps / (FR_PRECISION_SAMPLES - 1);
    return fr_ok();
}

static fr_status measure_rows(fr_device *device, double z_near, double z_far, bool logarithmic,
                              fr_precision_row rows[FR_PRECISION_MOST_ROWS], int *count) {
    *count = 0;
    // An arbitrary pose, so that the view matrix has no exact entries. It scales with the range.
    const fr_vec3 eye = fr_mul(fr_v3(3.1, 4.7, -5.3), z_far / 10000);
    const fr_camera camera = {
        .eye = eye,
        .target = fr_step(eye, fr_v3(0.36, -0.21, -0.91), z_far),
        .up = {0, 1, 0},
        .volume = fr_perspective(60 * FR_DEGREE, 1, z_near, z_far),
    };
    FR_TRY(fr_volume_check(camera.volume));
    if (isinf(z_far))
        return fr_fail(
            FR_ERROR_ARGUMENT,
            "far ends the depths that are measured, so it must be finite; the rows include infinite lenses");
    experiment *e = calloc(1, sizeof *e);
    if (!e)
        return fr_out_of_memory();
    e->device = device;
    e->camera = camera;
    e->log_scale = logarithmic ? (float)(1 / log1p(z_far)) : 0;
    fr_status status = set_up(e);
    for (int i = 0; i < FR_PRECISION_MOST_ROWS && status.code == FR_OK; i++) {
        fr_precision_row row = {
            .depth_format = (fr_depth_format)(i / 16),
            .minus_one_to_one = i & 8,
            .reversed = i & 4,
            .infinite = i & 2,
            .premultiplied = i & 1,
        };
        const bool is_plain = !row.minus_one_to_one && !row.reversed && !row.infinite;
        if (!fr_device_describe(device)->depth_formats[row.depth_format] || (logarithmic && !is_plain))
            continue;
        status = measure(e, &row, true, &row.ties_percent, &row.swaps_percent);
        if (status.code == FR_OK)
            status = measure(e, &row, false, &row.rasterizer_ties_percent, &row.rasterizer_swaps_percent);
        rows[(*count)++] = row;
    }
    fr_target_destroy(e->target);
    fr_renderer_destroy(e->renderer);
    VkDevice vk = fr_device_vulkan(device)->device;
    for (int i = 0; i < 12; i++)
        vkDestroyPipeline(vk, e->pipelines[i / 4][i / 2 % 2][i % 2], NULL);
    vkDestroyPipelineLayout(vk, e->layout, NULL);
    fr_buffer_destroy(device, &e->points);
    free(e);
    return status;
}

fr_status fr_measure_precision(fr_device *device, double z_near, double z_far,
                               fr_precision_row rows[FR_PRECISION_MOST_ROWS], int *count) {
    return measure_rows(device, z_near, z_far, false, rows, count);
}

fr_status fr_measure_log_precision(fr_device *device, double z_near, double z_far,
                                   fr_precision_row rows[FR_PRECISION_MOST_ROWS], int *count) {
    return measure_rows(device, z_near, z_far, true, rows, count);
}
