// A fountain that lives on the GPU. A compute shader moves the drops and lists those in flight, and an
// indirect draw takes its count from that list, so the host never learns it. Writes particles.png.
#include "avenue.h"

enum { DROPS = 20000, FRAMES = 120 };

static fr_buffer make_buffer(const offscreen *o, const char *name, VkDeviceSize size) {
    fr_buffer buffer;
    check(fr_buffer_create(o->device, &(fr_buffer_desc){.name = name, .size = size}, &buffer));
    return buffer;
}

int main(int argc, char **argv) {
    (void)argc;
    offscreen o = open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT});
    const fr_material dark = fr_make_material((fr_color){0.16f, 0.17f, 0.2f, 1}, 0, 0.5f);
    fr_scene_set_material(o.scene, fr_scene_find_material(o.scene, "paving"), &dark);
    const fr_view view = avenue_view(convention_from(argv));
    fr_shader *move = load_shader(&o, (fr_shader_desc){.compute = "drops.comp"});
    const fr_shader_desc desc = {
        .vertex = "drops.vert",
        .fragment = "drops.frag",
        .blend = FR_BLEND_ADD,
        .no_depth_write = true,
    };
    fr_shader *show = load_shader(&o, desc);

    fr_buffer drops = make_buffer(&o, "drops", DROPS * sizeof(float[8]));
    fr_buffer flying = make_buffer(&o, "drops in flight", DROPS * sizeof(float[4]));
    fr_buffer command = make_buffer(&o, "draw command", sizeof(VkDrawIndirectCommand));

    for (int frame = 0; frame < FRAMES; frame++) {
        const struct { float seconds, step; } clock = {.seconds = (float)frame / 60, .step = 1.0f / 60};
        fr_begin_frame(o.renderer);
        if (frame == 0)
            fr_fill_buffer(o.renderer, &drops, 0);
        fr_fill_buffer(o.renderer, &command, 0);
        fr_bind_buffer(o.renderer, "Drops", &drops);
        fr_bind_buffer(o.renderer, "Flying", &flying);
        fr_bind_buffer(o.renderer, "Command", &command);
        fr_bind_values(o.renderer, "Clock", &clock, sizeof clock);
        fr_dispatch(o.renderer, move, DROPS, 1, 1);

        if (frame == FRAMES - 1) { // a window would draw every frame
            const fr_pass pass =
                fr_target_pass(o.target, (fr_color){0.05f, 0.07f, 0.12f, 1}, view.state.clear_depth);
            fr_begin_pass_with(o.renderer, &pass);
            fr_begin_view(o.renderer, &view);
            fr_draw_scene_with(o.renderer, o.gpu_scene, NULL);
            fr_draw(o.renderer, show, &(fr_draw_desc){.indirect = {.buffer = &command}});
            fr_end_pass(o.renderer);
        }
        check(fr_end_frame(o.renderer));
    }
    check(fr_save_png(o.target, "particles.png"));

    fr_shader_destroy(move);
    fr_shader_destroy(show);
    fr_buffer_destroy(o.device, &drops);
    fr_buffer_destroy(o.device, &flying);
    fr_buffer_destroy(o.device, &command);
    close_offscreen(&o);
}
