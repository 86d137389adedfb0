// The Hi-Z pyramid: each level holds the farthest depth of four texels below it.
#include "culler.h"

enum { LEVELS = 5, BLOCK = 4 };

// Whole texels at every level, so that halving loses none.
static int padded_size(int pixels) {
    const int coarsest = BLOCK << (LEVELS - 1);
    return (pixels + coarsest - 1) / coarsest * coarsest / BLOCK;
}

// The first level is made from the depth image, and each other from the one before it.
static fr_shader *shader_for(fr_renderer *renderer, fr_pyramid *pyramid, int level, bool many_samples) {
    if (level > 0)
        return fr_shader_once(renderer, &pyramid->halve_shader,
                              (fr_shader_desc){.compute = "culling/halve.comp"});
    const char *file = many_samples ? "culling/reduce_many_samples.comp" : "culling/reduce_one_sample.comp";
    return fr_shader_once(renderer, &pyramid->reduce_shaders[many_samples],
                          (fr_shader_desc){.compute = file});
}

void fr_build_pyramid(fr_renderer *renderer, fr_pyramid *pyramid, const fr_attachment *depth,
                      const fr_view *view) {
    const fr_rect rect = view->rect;
    const fr_image_desc desc = {
        .name = "depth pyramid",
        .width = padded_size(rect.width),
        .height = padded_size(rect.height),
        .format = VK_FORMAT_R32_SFLOAT,
        .levels = LEVELS,
        .storage = true,
    };
    fr_frame_note(renderer, fr_image_change(fr_renderer_device(renderer), &desc, &pyramid->image));
    pyramid->far_sign = view->state.depth_compare == FR_COMPARE_GREATER ? -1 : 1;
    const struct {
        int32_t corner[2], last_pixel[2];
        float far_sign;
    } values = {
        .corner = {rect.x, rect.y},
        .last_pixel = {rect.x + rect.width - 1, rect.y + rect.height - 1},
        .far_sign = pyramid->far_sign,
    };
    fr_begin_effect(renderer);
    fr_bind_values(renderer, "Reduction", &values, sizeof values);
    fr_bind_constant(renderer, "SAMPLES", (uint32_t)depth->image->samples);
    fr_bind_image(renderer, "sceneDepth", depth->image,
                  &(fr_sampling){.layer = depth->layer, .one_level = true, .level = depth->level});
    for (int level = 0; level < LEVELS; level++) {
        fr_shader *shader = shader_for(renderer, pyramid, level, depth->image->samples > 1);
        fr_bind_image(renderer, "finer", &pyramid->image, &(fr_sampling){.level = level - 1});
        fr_bind_image(renderer, "coarser", &pyramid->image, &(fr_sampling){.level = level});
        fr_dispatch(renderer, shader, (uint32_t)desc.width >> level, (uint32_t)desc.height >> level, 1);
    }
    fr_end_effect(renderer);
}

void fr_pyramid_destroy(fr_device *device, fr_pyramid *pyramid) {
    fr_image_destroy(device, &pyramid->image);
    fr_shader_destroy(pyramid->reduce_shaders[0]);
    fr_shader_destroy(pyramid->reduce_shaders[1]);
    fr_shader_destroy(pyramid->halve_shader);
}
