// One full-screen draw. shaders/tone_map has the curve.
#include <frusta/effects/tone_map.h>

void fr_tone_map(fr_renderer *renderer, fr_tone_mapper *mapper, fr_image *light, fr_tone_curve curve,
                 const float background[4]) {
    if (!mapper || !light || !background) {
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT,
                                        "fr_tone_map: the mapper, the light or the background is NULL"));
        return;
    }
    fr_shader **shader = &mapper->shaders[light->samples > 1];
    const fr_shader_desc desc = {
        .fragment = light->samples > 1 ? "tone_map/many_samples.frag" : "tone_map/one_sample.frag",
    };
    if (!*shader)
        fr_frame_note(renderer, fr_shader_create(renderer, &desc, shader));
    fr_begin_effect(renderer);
    fr_bind_image(renderer, "light", light, &(fr_sampling){.nearest = true});
    fr_bind_values(renderer, "Background", background, sizeof(float[4]));
    fr_bind_constant(renderer, "NEUTRAL", curve == FR_TONE_NEUTRAL);
    fr_bind_constant(renderer, "SAMPLES", (uint32_t)light->samples);
    fr_draw_fullscreen(renderer, *shader);
    fr_end_effect(renderer);
}

void fr_tone_mapper_destroy(fr_tone_mapper *mapper) {
    for (int i = 0; mapper && i < 2; i++) {
        fr_shader_destroy(mapper->shaders[i]);
        mapper->shaders[i] = NULL;
    }
}
