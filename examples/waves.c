// A material that its own shaders move and colour, while the full look lights it and casts its shadow. The
// scene never changes; only the time does. Writes the last of a few frames to waves.png.
#include "avenue.h"
#include "sunlit.h"

static const float AMPLITUDE = 0.25f;

// A flat sheet, 3 wide and 6 long.
static fr_vec3 sheet_point(const void *user, int column, int row) {
    (void)user;
    return fr_v3(column / 40.0 - 1.5, 0, 3 - row / 20.0);
}

static fr_material_id add_sheet(fr_scene *scene) {
    fr_material water = fr_make_material((fr_color){0.05f, 0.4f, 0.55f, 1}, 0, 0.15f);
    water.displacement = AMPLITUDE; // so that bounds and culling make room for the waves
    const fr_node sheet = {
        .transform = fr_translation(fr_v3(0, 1, -1)),
        .mesh = fr_scene_add_surface(scene, &(fr_surface){.columns = 121, .rows = 121, .point = sheet_point}),
        .material = fr_scene_add_material(scene, &water),
    };
    fr_scene_add_node(scene, &sheet);
    return sheet.material;
}

int main(int argc, char **argv) {
    (void)argc;
    offscreen o =
        open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT, .samples = 4});
    fr_shader *waves = load_shader(
        &o, (fr_shader_desc){.vertex = "waves.vert", .fragment = "waves.frag", .for_meshes = true});
    check(fr_gpu_scene_set_shader(o.gpu_scene, add_sheet(o.scene), waves));
    sunlit day;
    open_sunlit(o.renderer, fr_v3(0, 1, -0.6), &day);
    const fr_view view = avenue_view(convention_from(argv));
    const fr_lighting lighting = daylight(&day);

    for (int frame = 0; frame <= 2; frame++) {
        const struct {
            float amplitude, seconds;
        } values = {.amplitude = AMPLITUDE, .seconds = 0.5f * (float)frame};
        fr_begin_frame(o.renderer);
        fr_bind_values(o.renderer, "Waves", &values,
                       sizeof values); // first, since the shadow maps need it too
        fr_begin_look(o.renderer, day.look, o.target, o.gpu_scene, &view, &lighting);
        fr_end_look(o.renderer, day.look);
        fr_end_pass(o.renderer);
        check(fr_end_frame(o.renderer));
    }
    check(fr_save_png(o.target, "waves.png"));

    fr_shader_destroy(waves);
    close_sunlit(o.device, &day);
    close_offscreen(&o);
}
