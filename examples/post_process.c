// Post-processing: the scene is drawn in half float, and a full-screen pass adds fog and outlines from its
// depth. Writes post_process.png.
#include "avenue.h"

int main(int argc, char **argv) {
    (void)argc;
    offscreen o =
        open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT, .samples = 1});
    fr_view view = avenue_view(convention_from(argv));
    view.linear_light = true;

    fr_image light = make_attachment(&o, "light", VK_FORMAT_R16G16B16A16_SFLOAT);
    fr_image depth = make_attachment(&o, "depth", fr_device_depth_format(o.device, FR_DEPTH_D32F));
    fr_shader *fog = load_shader(&o, (fr_shader_desc){.fragment = "fog.frag"});
    const struct { float color[3], density; } values = {.color = {0.3f, 0.42f, 0.62f}, .density = 0.04f};

    fr_begin_frame(o.renderer);
    const fr_pass scene_pass = {.name = "scene", .colors = {{.image = &light}}, .depth = {.image = &depth}};
    fr_begin_pass_with(o.renderer, &scene_pass);
    fr_begin_view(o.renderer, &view);
    fr_draw_scene_with(o.renderer, o.gpu_scene, NULL);
    fr_end_pass(o.renderer);

    const fr_pass pass = fr_target_pass(o.target, (fr_color){0}, view.state.clear_depth);
    fr_begin_pass_with(o.renderer, &pass);
    fr_begin_view(o.renderer, &view); // so that the shader can turn depth into positions
    fr_bind_image(o.renderer, "sceneLight", &light, NULL);
    fr_bind_image(o.renderer, "sceneDepth", &depth, NULL);
    fr_bind_values(o.renderer, "Fog", &values, sizeof values);
    fr_draw_fullscreen(o.renderer, fog);
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "post_process.png"));

    fr_shader_destroy(fog);
    fr_image_destroy(o.device, &light);
    fr_image_destroy(o.device, &depth);
    close_offscreen(&o);
}
