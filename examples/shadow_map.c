// Shadow mapping (Williams, 1978) is a pass before the picture: depth from the light, and then the scene lit
// through it. Writes shadow_map.png.
#include "avenue.h"

enum { MAP_SIZE = 2048 };

int main(int argc, char **argv) {
    (void)argc;
    offscreen o = open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT});
    const fr_convention convention = convention_from(argv);
    const fr_view view = avenue_view(convention);
    fr_camera sun = {
        .eye = fr_scene_describe(o.scene).environment.sun,
        .up = {0, 1, 0},
        .volume = fr_orthographic(-1, 1, -1, 1, 0, 1),
    };
    fr_camera_frame(&sun, (fr_box){{-7, 0, -32}, {7, 3, 6}});
    fr_scene_fit_range(o.scene, &sun);
    const fr_view light = fr_make_view(&sun, convention, (fr_rect){0, 0, MAP_SIZE, MAP_SIZE});

    // From the camera's eye space to the map's pixel and stored depth. It is composed in double and rounded
    // once.
    fr_mat4 eye_to_world;
    float eye_to_map[16];
    check(fr_mat4_inverse(view.view, &eye_to_world));
    const fr_mat4 light_to_map = fr_mat4_mul(fr_viewport_matrix(light.state, light.rect), light.projection);
    fr_mat4_to_floats(fr_mat4_mul(light_to_map, fr_mat4_mul(light.view, eye_to_world)), eye_to_map);

    const fr_image_desc map_desc = {
        .name = "shadow map",
        .width = MAP_SIZE,
        .height = MAP_SIZE,
        .format = VK_FORMAT_D16_UNORM,
    };
    fr_image map;
    check(fr_image_create(o.device, &map_desc, &map));
    fr_shader *shadowed = load_shader(&o, (fr_shader_desc){.fragment = "shadowed.frag", .for_meshes = true});

    fr_begin_frame(o.renderer);
    const fr_pass shadow_pass = {.name = "shadow pass", .depth = {.image = &map}};
    fr_begin_pass_with(o.renderer, &shadow_pass);
    fr_begin_view(o.renderer, &light);
    fr_draw_scene_with(o.renderer, o.gpu_scene, NULL);
    fr_end_pass(o.renderer);

    const fr_pass pass = fr_target_pass(o.target, (fr_color){0.55f, 0.68f, 0.85f, 1}, view.state.clear_depth);
    fr_begin_pass_with(o.renderer, &pass);
    fr_begin_view(o.renderer, &view);
    fr_bind_image(o.renderer, "shadowMap", &map, &(fr_sampling){.compare = light.state.depth_compare});
    fr_bind_values(o.renderer, "Light", eye_to_map, sizeof eye_to_map);
    fr_draw_scene_with(o.renderer, o.gpu_scene, &(fr_scene_drawing){.shader = shadowed});
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "shadow_map.png"));

    fr_shader_destroy(shadowed);
    fr_image_destroy(o.device, &map);
    close_offscreen(&o);
}
