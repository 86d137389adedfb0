// Six passes draw the scene into the faces of a cube map, and a chrome ball mirrors it. Writes cube_map.png.
#include "avenue.h"

enum { FACE_SIZE = 512 };
static const fr_vec3 CENTRE = {0, 1.3, 1.5};

// A cube map's axes are left-handed. Its z faces are therefore swapped here, and chrome.frag negates z.
static const struct {
    fr_vec3 forward, up;
} FACES[6] = {
    {{1, 0, 0}, {0, 1, 0}},   {{-1, 0, 0}, {0, 1, 0}}, {{0, 1, 0}, {0, 0, 1}},
    {{0, -1, 0}, {0, 0, -1}}, {{0, 0, -1}, {0, 1, 0}}, {{0, 0, 1}, {0, 1, 0}},
};

int main(int argc, char **argv) {
    (void)argc;
    offscreen o = open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT});
    const fr_convention convention = convention_from(argv);
    const fr_material metal = fr_make_material((fr_color){0.95f, 0.95f, 0.95f, 1}, 1, 0);
    const fr_material_id chrome = fr_scene_add_material(o.scene, &metal);
    const fr_node node = {
        .transform = fr_translation(CENTRE),
        .mesh = fr_scene_add_sphere(o.scene, 1.2, 96, 48),
        .material = chrome,
        .hidden = true,
    };
    const fr_node_id ball = fr_scene_add_node(o.scene, &node);
    fr_shader *mirror = load_shader(&o, (fr_shader_desc){.fragment = "chrome.frag", .for_meshes = true});
    check(fr_gpu_scene_set_shader(o.gpu_scene, chrome, mirror));

    const fr_image_desc cube_desc = {
        .name = "surroundings",
        .width = FACE_SIZE,
        .height = FACE_SIZE,
        .format = VK_FORMAT_R8G8B8A8_SRGB,
        .levels = 6,
        .cube = true,
    };
    fr_image cube;
    check(fr_image_create(o.device, &cube_desc, &cube));
    const fr_image_desc depth_desc = {
        .name = "face depth",
        .width = FACE_SIZE,
        .height = FACE_SIZE,
        .format = VK_FORMAT_D16_UNORM,
    };
    fr_image depth;
    check(fr_image_create(o.device, &depth_desc, &depth));

    fr_begin_frame(o.renderer);
    for (int face = 0; face < 6; face++) {
        const fr_camera camera = {
            .eye = CENTRE,
            .target = fr_add(CENTRE, FACES[face].forward),
            .up = FACES[face].up,
            .volume = fr_perspective(90 * FR_DEGREE, 1, 0.5, 120),
        };
        const fr_view view = fr_make_view(&camera, convention, (fr_rect){0, 0, FACE_SIZE, FACE_SIZE});
        const fr_pass face_pass = {
            .name = "cube face",
            .colors = {{.image = &cube, .clear = {0.26, 0.42, 0.69, 1}, .layer = face}},
            .depth = {.image = &depth, .discard = true},
        };
        fr_begin_pass_with(o.renderer, &face_pass);
        fr_begin_view(o.renderer, &view);
        fr_draw_scene_with(o.renderer, o.gpu_scene, NULL);
        fr_end_pass(o.renderer);
    }
    fr_make_levels(o.renderer, &cube);

    const fr_view view = avenue_view(convention);
    fr_scene_set_hidden(o.scene, ball, false);
    const fr_pass pass = fr_target_pass(o.target, (fr_color){0.55f, 0.68f, 0.85f, 1}, view.state.clear_depth);
    fr_begin_pass_with(o.renderer, &pass);
    fr_begin_view(o.renderer, &view);
    fr_bind_image(o.renderer, "surroundings", &cube, NULL);
    fr_draw_scene_with(o.renderer, o.gpu_scene, NULL);
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "cube_map.png"));

    fr_shader_destroy(mirror);
    fr_image_destroy(o.device, &cube);
    fr_image_destroy(o.device, &depth);
    close_offscreen(&o);
}
