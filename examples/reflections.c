// Screen-space reflections on a wet floor, in a pass between the full look's light and its tone map. Writes
// reflections.png.
#include "avenue.h"
#include "sunlit.h"

static void wet_the_floor(fr_scene *scene) {
    const fr_material_id paving = fr_scene_find_material(scene, "paving");
    fr_material wet = *fr_scene_material(scene, paving);
    wet.roughness = 0.05f;
    for (int i = 0; i < 3; i++)
        wet.base_color[i] *= 0.25f;
    fr_scene_set_material(scene, paving, &wet);
}

int main(int argc, char **argv) {
    (void)argc;
    offscreen o =
        open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT, .samples = 4});
    wet_the_floor(o.scene);
    sunlit day;
    open_sunlit(o.renderer, fr_v3(-0.5, 0.7, 0.5), &day);
    fr_shader *reflections = load_shader(&o, (fr_shader_desc){.fragment = "reflections.frag"});
    fr_image reflected = make_attachment(&o, "reflected light", VK_FORMAT_R16G16B16A16_SFLOAT);
    const fr_view view = avenue_view(convention_from(argv));
    fr_lighting lighting = daylight(&day);
    lighting.normals = true;

    fr_begin_frame(o.renderer);
    fr_begin_look(o.renderer, day.look, o.target, o.gpu_scene, &view, &lighting);
    const fr_look_images images = fr_finish_light(o.renderer, day.look);

    fr_begin_pass_with(o.renderer, &(fr_pass){.name = "reflections", .colors = {{.image = &reflected}}});
    fr_set_view(o.renderer, &images.view);
    fr_bind_image(o.renderer, "sceneLight", images.light, NULL);
    fr_bind_image(o.renderer, "sceneDepth", images.depth, NULL);
    fr_bind_image(o.renderer, "sceneNormals", images.normals, NULL);
    fr_draw_fullscreen(o.renderer, reflections);
    fr_end_pass(o.renderer);

    fr_replace_light(o.renderer, day.look, &reflected);
    fr_end_look(o.renderer, day.look);
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "reflections.png"));

    fr_image_destroy(o.device, &reflected);
    fr_shader_destroy(reflections);
    close_sunlit(o.device, &day);
    close_offscreen(&o);
}
