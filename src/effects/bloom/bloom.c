// Takes the bright light down a pyramid, and adds the levels up again. Each level blurs twice as far as the
// last.
#include <frusta/effects/bloom.h>

typedef enum step { TAKE_EXCESS, GO_DOWN, GO_UP, COMBINE, STEPS } step;

// The pyramid ends at about this height, so the glow keeps its size in the picture at any resolution.
enum { LEAST_HEIGHT = 12, MOST_LEVELS = 8 };

static const fr_shader_desc SHADERS[STEPS] = {
    [TAKE_EXCESS] = {.fragment = "bloom/excess.frag"},
    [GO_DOWN] = {.fragment = "bloom/down.frag"},
    [GO_UP] = {.fragment = "bloom/up.frag", .blend = FR_BLEND_ADD},
    [COMBINE] = {.fragment = "bloom/combine.frag"},
};

static fr_status prepare(fr_renderer *renderer, fr_bloom *bloom, const fr_image *light, int *level_count) {
    fr_device *device = fr_renderer_device(renderer);
    if (!device || !bloom || !light || light->samples != 1 || light == &bloom->result ||
        !(bloom->share >= 0 && bloom->share <= 1))
        return fr_fail(FR_ERROR_ARGUMENT, "fr_draw_bloom needs a bloom with a share from 0 to 1, and a light "
                                          "with one sample that is not its own result");
    for (int i = 0; i < STEPS; i++)
        if (!bloom->shaders[i])
            FR_TRY(fr_shader_create(renderer, &SHADERS[i], &bloom->shaders[i]));
    fr_image_desc desc = {.name = "bloom",
                          .width = light->width,
                          .height = light->height,
                          .format = VK_FORMAT_R16G16B16A16_SFLOAT};
    FR_TRY(fr_image_change(device, &desc, &bloom->result));
    do {
        desc.width = (desc.width + 1) / 2;
        desc.height = (desc.height + 1) / 2;
        FR_TRY(fr_image_change(device, &desc, &bloom->levels[(*level_count)++]));
    } while (*level_count < MOST_LEVELS && desc.height > LEAST_HEIGHT);
    return fr_ok();
}

static void draw_step(fr_renderer *renderer, const fr_bloom *bloom, step which, fr_image *from,
                      fr_image *to) {
    const fr_attachment color = {.image = to, .load = which == GO_UP ? FR_LOAD_KEEP : FR_LOAD_ANYTHING};
    fr_begin_pass_with(renderer, &(fr_pass){.name = "bloom", .colors = {color}});
    fr_bind_image(renderer, "source", from, NULL);
    fr_draw_fullscreen(renderer, bloom->shaders[which]);
    fr_end_pass(renderer);
}

fr_image *fr_draw_bloom(fr_renderer *renderer, fr_bloom *bloom, fr_image *light) {
    int count = 0;
    if (!fr_frame_note(renderer, prepare(renderer, bloom, light, &count)))
        return light;
    const struct {
        float share, level_count;
    } values = {.share = bloom->share > 0 ? bloom->share : 0.25f, .level_count = (float)count};
    fr_begin_effect(renderer);
    draw_step(renderer, bloom, TAKE_EXCESS, light, &bloom->levels[0]);
    for (int i = 1; i < count; i++)
        draw_step(renderer, bloom, GO_DOWN, &bloom->levels[i - 1], &bloom->levels[i]);
    for (int i = count - 1; i > 0; i--)
        draw_step(renderer, bloom, GO_UP, &bloom->levels[i], &bloom->levels[i - 1]);
    fr_bind_image(renderer, "light", light, &(fr_sampling){.nearest = true});
    fr_bind_values(renderer, "Bloom", &values, sizeof values);
    draw_step(renderer, bloom, COMBINE, &bloom->levels[0], &bloom->result);
    fr_end_effect(renderer);
    return &bloom->result;
}

void fr_bloom_destroy(fr_device *device, fr_bloom *bloom) {
    if (!bloom)
        return;
    fr_image_destroy(device, &bloom->result);
    for (int i = 0; i < MOST_LEVELS; i++)
        fr_image_destroy(device, &bloom->levels[i]);
    for (int i = 0; i < STEPS; i++)
        fr_shader_destroy(bloom->shaders[i]);
    *bloom = (fr_bloom){0};
}
