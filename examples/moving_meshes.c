// A mesh that code reshapes in every frame, and a node that it moves. Writes moving_meshes.png.
#include "offscreen.h"

enum { SIDE = 48 };

static double wave(double x, double z, double time) {
    return 0.12 * sin(7 * hypot(x, z) - 4 * time);
}

// It has no normals, so the scene makes them.
static fr_mesh water_at(double time) {
    static float positions[SIDE * SIDE][3];
    static uint32_t indices[6 * (SIDE - 1) * (SIDE - 1)];
    uint32_t count = 0;
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        const uint32_t column = i % SIDE, row = i / SIDE;
        const double x = 3.0 * column / (SIDE - 1) - 1.5, z = 3.0 * row / (SIDE - 1) - 1.5;
        positions[i][0] = (float)x;
        positions[i][1] = (float)wave(x, z, time);
        positions[i][2] = (float)z;
        const uint32_t quad[] = {i, i + SIDE, i + 1, i + 1, i + SIDE, i + SIDE + 1};
        for (int k = 0; k < 6 && column + 1 < SIDE && row + 1 < SIDE; k++)
            indices[count++] = quad[k];
    }
    return (fr_mesh){
        .vertex_count = SIDE * SIDE,
        .index_count = count,
        .positions = positions[0],
        .indices = indices,
    };
}

int main(void) {
    fr_scene *scene;
    check(fr_scene_create(&scene));
    const fr_material blue = fr_make_material((fr_color){0.1f, 0.5f, 0.8f, 1}, 0, 0.25f);
    fr_mesh water = water_at(0);
    const fr_mesh_id sea = fr_scene_add_mesh(scene, &water);
    fr_scene_add_node(scene, &(fr_node){.mesh = sea, .material = fr_scene_add_material(scene, &blue)});
    const fr_node_id ball =
        fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_sphere(scene, 0.2, 32, 16)});
    check(fr_scene_update(scene));
    offscreen o = open_offscreen(scene, (fr_target_desc){.width = 640, .height = 480});
    fr_camera camera = fr_scene_overview(scene, 640.0 / 480);

    for (int frame = 0; frame < 30; frame++) {
        const double time = frame / 30.0, x = cos(time), z = sin(time);
        water = water_at(time);
        fr_scene_set_mesh(scene, sea, &water);
        fr_scene_set_transform(scene, ball, fr_translation(fr_v3(x, 0.1 + wave(x, z, time), z)));
        check(fr_scene_update(scene));
        fr_scene_fit_range(scene, &camera);
        const fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, 640, 480});
        check(fr_render(o.renderer, o.target, o.gpu_scene, &view));
    }
    check(fr_save_png(o.target, "moving_meshes.png"));
    close_offscreen(&o);
}
