// A globe that has no vertex buffer. A task shader keeps the patches that face the eye, and a mesh shader
// makes each one's triangles. It shares the avenue's depth. Writes mesh_shader.png.
#include "avenue.h"

enum { PATCH_ROWS = 8 }; // as in globe.glsl; each row is one workgroup of the task shader

int main(int argc, char **argv) {
    (void)argc;
    offscreen o = open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT});
    const fr_view view = avenue_view(convention_from(argv));
    const fr_shader_desc desc = {.task = "globe.task", .mesh = "globe.mesh", .fragment = "globe.frag"};
    fr_shader *globe = load_shader(&o, desc);
    const fr_mat4 place = fr_mat4_mul(fr_translation(fr_v3(-1.2, 1.4, -2)), fr_scaling(fr_v3(1.4, 1.4, 1.4)));

    fr_begin_frame(o.renderer);
    const fr_pass pass = fr_target_pass(o.target, (fr_color){0.62f, 0.74f, 0.9f, 1}, view.state.clear_depth);
    fr_begin_pass_with(o.renderer, &pass);
    fr_begin_view(o.renderer, &view);
    fr_draw_scene_with(o.renderer, o.gpu_scene, NULL);
    fr_draw(o.renderer, globe, &(fr_draw_desc){.count = PATCH_ROWS, .model = place});
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "mesh_shader.png"));

    fr_shader_destroy(globe);
    close_offscreen(&o);
}
