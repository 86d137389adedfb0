// The images that the full look hands to passes of the user's, and the depth that it leaves in the target.
#include "look_parts.h"

fr_shader *fr_look_shader(const fr_look *look, fr_shader **shader, fr_shader_desc desc) {
    if (!*shader)
        fr_frame_note(look->renderer, fr_shader_create(look->renderer, &desc, shader));
    return *shader;
}

static void make_image(const fr_look *look, const char *name, VkFormat format, fr_image *image) {
    const fr_image_desc desc = {
        .name = name, .width = look->place.width, .height = look->place.height, .format = format};
    fr_frame_note(look->renderer, fr_image_change(fr_renderer_device(look->renderer), &desc, image));
}

void fr_begin_centre_pass(fr_look *look, const char *name, VkFormat format, fr_image *image) {
    make_image(look, name, format, image);
    make_image(look, "depth at pixel centres", look->depth.format, &look->centre_depth);
    const fr_pass pass = {
        .name = name,
        .colors = {{.image = image}},
        .depth = {.image = &look->centre_depth, .clear = {look->view.state.clear_depth}, .discard = true},
    };
    fr_view view = look->view;
    view.channels = FR_CHANNELS_ALL;
    fr_begin_pass_with(look->renderer, &pass);
    fr_set_view(look->renderer, &view);
}

// The pre-pass resolved it too, but that was before glass and the user's own draws.
static fr_image *final_depth(fr_look *look) {
    if (look->depth.samples > 1 && !look->images.depth) {
        const fr_pass pass = {
            .name = "resolve",
            .depth = {.image = &look->depth, .load = FR_LOAD_KEEP, .resolve = &look->resolved_depth},
        };
        fr_begin_pass_with(look->renderer, &pass);
        fr_end_pass(look->renderer);
    }
    return fr_single_depth(look);
}

static fr_image *single_light(fr_look *look) {
    fr_renderer *renderer = look->renderer;
    if (look->light.samples == 1)
        return &look->light;
    make_image(look, "resolved light", look->light.format, &look->resolved_light);
    const fr_pass pass = {.name = "resolve",
                          .colors = {{.image = &look->resolved_light, .load = FR_LOAD_ANYTHING}}};
    fr_begin_pass_with(renderer, &pass);
    fr_bind_image(renderer, "light", &look->light, &(fr_sampling){.nearest = true});
    fr_bind_constant(renderer, "NEUTRAL", look->lighting.tone_curve == FR_TONE_NEUTRAL);
    fr_bind_constant(renderer, "SAMPLES", (uint32_t)look->light.samples);
    fr_draw_fullscreen(renderer, fr_look_shader(look, &look->resolve_shader,
                                                (fr_shader_desc){.fragment = "look/resolve.frag"}));
    fr_end_pass(renderer);
    return &look->resolved_light;
}

// By the shaders that light the scene, so that they are the normals that the light was found with.
static void draw_normals(fr_look *look) {
    look->part = PART_NORMALS;
    fr_begin_centre_pass(look, "normals", VK_FORMAT_R16G16B16A16_SFLOAT, &look->normals);
    fr_bind_bare_lights(look);
    fr_draw_surfaces(look, OPAQUE, (fr_node_id){0});
    fr_end_pass(look->renderer);
    look->part = look->lighting.part;
}

fr_look_images fr_make_look_images(fr_look *look) {
    fr_look_images images = {.view = look->view};
    images.view.channels = FR_CHANNELS_ALL;
    fr_begin_effect(look->renderer);
    images.light = single_light(look);
    images.depth = final_depth(look);
    if (look->lighting.normals) {
        draw_normals(look);
        images.normals = &look->normals;
    }
    if (look->lighting.motion) {
        fr_draw_motion(look);
        images.motion = &look->motion;
    }
    fr_end_effect(look->renderer);
    return images;
}

// A draw, since a copy of depth needs a usage that targets lack, and cannot clear what other views leave
// empty.
void fr_copy_depth_to_target(fr_look *look) {
    fr_renderer *renderer = look->renderer;
    fr_image *depth = final_depth(look);
    const fr_pass pass = {
        .name = "keep depth",
        .depth = {.image = fr_target_depth(look->target),
                  .load = look->lighting.view_index ? FR_LOAD_KEEP : FR_LOAD_CLEAR,
                  .clear = {look->view.state.clear_depth}},
    };
    const fr_shader_desc desc = {.fragment = "look/copy_depth.frag", .depth_test = FR_DEPTH_TEST_ALWAYS};
    fr_view view = look->view;
    view.rect = look->place;
    fr_begin_pass_with(renderer, &pass);
    fr_set_view(renderer, &view);
    fr_begin_effect(renderer);
    fr_bind_image(renderer, "depth", depth, &(fr_sampling){.nearest = true});
    fr_draw_fullscreen(renderer, fr_look_shader(look, &look->depth_shader, desc));
    fr_end_effect(renderer);
    fr_end_pass(renderer);
}
