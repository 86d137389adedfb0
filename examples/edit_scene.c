// Reads and edits a scene that is already on the GPU. Writes edit_scene.png.
#include "avenue.h"

// Narrows a mesh toward its top. Its arrays are the scene's, so the changed one is a copy.
static fr_mesh_id add_tapered_copy(fr_scene *scene, fr_mesh_id original) {
    fr_mesh mesh = fr_scene_mesh(scene, original);
    float(*positions)[3] = malloc(mesh.vertex_count * sizeof *positions);
    if (!positions)
        exit(1);
    memcpy(positions, mesh.positions, mesh.vertex_count * sizeof *positions);
    for (uint32_t i = 0; i < mesh.vertex_count; i++)
        if (positions[i][1] > 0) {
            positions[i][0] *= 0.2f;
            positions[i][2] *= 0.2f;
        }
    mesh.positions = positions[0];
    mesh.normals = NULL; // the scene makes new ones
    const fr_mesh_id tapered = fr_scene_add_mesh(scene, &mesh);
    free(positions);
    return tapered;
}

int main(void) {
    offscreen o = open_offscreen(make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT});
    fr_scene *scene = o.scene;

    fr_scene_remove_node(scene, fr_scene_find_node(scene, "right pillar 2"));
    fr_scene_set_hidden(scene, fr_scene_find_node(scene, "right pillar 3"), true);
    fr_scene_set_transform(scene, fr_scene_find_node(scene, "right pillar 1"),
                           fr_mat4_mul(fr_translation(fr_v3(1.5, 0.5, 0)), fr_rotation_z(FR_PI / 2)));

    // One node gets another mesh and another material.
    const fr_node_id left = fr_scene_find_node(scene, "left pillar 1");
    fr_node obelisk = *fr_scene_node(scene, left);
    obelisk.mesh = add_tapered_copy(scene, obelisk.mesh);
    obelisk.material = add_bricks(scene, "blue tile", (fr_color){0.2f, 0.45f, 0.9f, 1}, 8);
    fr_scene_set_node(scene, left, &obelisk);

    // A material changes for all that use it: the paving becomes a chequerboard.
    const fr_material_id paving = fr_scene_find_material(scene, "paving");
    static const uint8_t squares[] = {255, 255, 255, 255, 70,  130, 90,  255,
                                      70,  130, 90,  255, 255, 255, 255, 255};
    fr_material chequered = *fr_scene_material(scene, paving);
    chequered.maps[FR_MAP_BASE_COLOR] = (fr_map){
        .texture = fr_scene_add_texture(scene, &(fr_texture){.width = 2, .height = 2, .rgba = squares}),
        .magnify_nearest = true,
        .uv_transform = {{0.5f, 0, 0}, {0, 0.5f, 0}},
    };
    fr_scene_set_material(scene, paving, &chequered);

    check(fr_scene_update(scene));
    const fr_view view = avenue_view((fr_convention){0});
    check(fr_render(o.renderer, o.target, o.gpu_scene, &view));
    check(fr_save_png(o.target, "edit_scene.png"));
    close_offscreen(&o);
}
