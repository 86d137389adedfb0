// Deferred shading (Saito and Takahashi, 1990): one pass stores colour, normal and depth in a G-buffer, and
// the next lights each pixel with many lamps. The position is rebuilt from depth, so the picture is the same
// under any convention. Writes deferred.png.
#include "avenue.h"

enum { LAMPS = 32 };

typedef struct lamp {
    float position[3], reach; // in eye space
    float color[3], unused;
} lamp;

// Two rows along the avenue, red, green and blue in turn.
static void place_lamps(const fr_view *view, lamp lamps[LAMPS]) {
    static const float colors[3][3] = {{4, 0.5f, 0.3f}, {0.5f, 3, 0.6f}, {0.4f, 1, 5}};
    for (int i = 0; i < LAMPS; i++) {
        const fr_vec3 p = fr_transform_point(view->view, fr_v3(i % 2 ? 1.3 : -1.3, 0.7, 2.0 - i));
        lamps[i] = (lamp){.position = {(float)p.x, (float)p.y, (float)p.z}, .reach = 3.5f};
        memcpy(lamps[i].color, colors[i % 3], sizeof lamps[i].color);
    }
}

int main(int argc, char **argv) {
    (void)argc;
    offscreen o =
        open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT, .samples = 1});
    const fr_view view = avenue_view(convention_from(argv));
    lamp lamps[LAMPS];
    place_lamps(&view, lamps);

    fr_image albedo = make_attachment(&o, "albedo", VK_FORMAT_R8G8B8A8_SRGB);
    fr_image normals = make_attachment(&o, "normals", VK_FORMAT_R16G16B16A16_SFLOAT);
    fr_image depth = make_attachment(&o, "depth", fr_device_depth_format(o.device, FR_DEPTH_D32F));
    fr_shader *store = load_shader(&o, (fr_shader_desc){.fragment = "g_buffer.frag", .for_meshes = true});
    fr_shader *shine = load_shader(&o, (fr_shader_desc){.fragment = "lamps.frag"});

    fr_begin_frame(o.renderer);
    const fr_pass g_buffer_pass = {
        .name = "G-buffer",
        .colors = {{.image = &albedo}, {.image = &normals}},
        .depth = {.image = &depth},
    };
    fr_begin_pass_with(o.renderer, &g_buffer_pass);
    fr_begin_view(o.renderer, &view);
    fr_draw_scene_with(o.renderer, o.gpu_scene, &(fr_scene_drawing){.shader = store, .solid = true});
    fr_end_pass(o.renderer);

    const fr_pass pass = fr_target_pass(o.target, (fr_color){0.02f, 0.03f, 0.07f, 1}, view.state.clear_depth);
    fr_begin_pass_with(o.renderer, &pass);
    fr_begin_view(o.renderer, &view);
    fr_bind_image(o.renderer, "albedos", &albedo, NULL);
    fr_bind_image(o.renderer, "normals", &normals, NULL);
    fr_bind_image(o.renderer, "depths", &depth, NULL);
    fr_bind_values(o.renderer, "Lamps", lamps, sizeof lamps);
    fr_draw_fullscreen(o.renderer, shine);
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "deferred.png"));

    fr_shader_destroy(store);
    fr_shader_destroy(shine);
    fr_image_destroy(o.device, &albedo);
    fr_image_destroy(o.device, &normals);
    fr_image_destroy(o.device, &depth);
    close_offscreen(&o);
}
