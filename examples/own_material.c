// One material gets a shader of its own, and the rest keep Frusta's. Writes own_material.png.
#include "avenue.h"

int main(int argc, char **argv) {
    (void)argc;
    offscreen o = open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT});
    fr_shader *lava = load_shader(&o, (fr_shader_desc){.fragment = "lava.frag", .for_meshes = true});
    check(fr_gpu_scene_set_shader(o.gpu_scene, fr_scene_find_material(o.scene, "brick"), lava));

    // A program with a window does this before each frame, and so sees lava.frag change as it is saved.
    check(fr_renderer_reload_shaders(o.renderer, NULL));
    const fr_view view = avenue_view(convention_from(argv));
    check(fr_render(o.renderer, o.target, o.gpu_scene, &view));
    check(fr_save_png(o.target, "own_material.png"));

    fr_shader_destroy(lava);
    close_offscreen(&o);
}
