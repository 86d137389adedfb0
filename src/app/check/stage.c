// What the checks share: the conventions, and something to draw on.
#include "check/check.h"

#include <stdarg.h>

const fr_rect CHECK_RECT = {.width = CHECK_WIDTH, .height = CHECK_HEIGHT};

fr_convention nth_convention(int index) {
    static const fr_convention APIS[CONVENTION_COUNT / 4] = {
        {.api = FR_API_VULKAN}, {.api = FR_API_OPENGL}, {.api = FR_API_VULKAN, .flip_viewport = true},
        {.api = FR_API_D3D},    {.api = FR_API_METAL},  {.api = FR_API_WEBGPU},
    };
    fr_convention convention = APIS[index / 4];
    convention.reversed_z = index & 1;
    convention.left_handed = index & 2;
    return convention;
}

fr_status wrong_under(fr_convention convention, const char *format, ...) {
    char fault[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault, sizeof fault, format, arguments);
    va_end(arguments);
    text options = {0};
    append(&options, "--api %s", fr_api_name(convention.api));
    if (convention.flip_viewport)
        append(&options, " --y-flip viewport");
    if (convention.left_handed)
        append(&options, " --handedness left");
    if (convention.reversed_z)
        append(&options, " --reversed-z");
    return fr_fail(FR_ERROR_DEVICE, "under %s, %s", options.chars, fault);
}

fr_status open_stage(stage *s, fr_renderer *renderer, fr_target_desc size) {
    size.width = CHECK_WIDTH;
    size.height = CHECK_HEIGHT;
    *s = (stage){.device = fr_renderer_device(renderer), .renderer = renderer, .size = size};
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(fr_device_vulkan(s->device)->physical, &properties);
    s->limits = properties.limits;
    FR_TRY(fr_target_create(renderer, &size, &s->target));
    FR_TRY(fr_scene_create(&s->scene));
    return fr_gpu_scene_create(renderer, s->scene, &s->gpu_scene);
}

void close_stage(stage *s) {
    fr_gpu_scene_destroy(s->gpu_scene);
    fr_scene_destroy(s->scene);
    fr_target_destroy(s->target);
}

fr_status draw_stage(stage *s, const fr_view *view) {
    fr_begin_frame(s->renderer);
    const fr_pass pass = fr_target_pass(s->target, (fr_color){0, 0, 0, 1}, view->state.clear_depth);
    fr_begin_pass_with(s->renderer, &pass);
    fr_begin_view(s->renderer, view);
    fr_draw_scene_with(s->renderer, s->gpu_scene, NULL);
    fr_end_pass(s->renderer);
    return fr_end_frame(s->renderer);
}

fr_material_id add_flat_color(fr_scene *scene, fr_color color, bool single_sided) {
    fr_material material = fr_make_material(color, 0, 1);
    material.unlit = true;
    material.single_sided = single_sided;
    return fr_scene_add_material(scene, &material);
}
