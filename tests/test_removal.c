// Things come and go for a long time. What is left must draw rightly, and cost no more than it would alone.
#include "render/gpu_scene.h"
#include "support/disguise.h"
#include "support/rig.h"

#include <frusta/effects/culling.h>

enum { CELLS = 6, SIZE = 4 * CELLS };

// A square of the picture, with everything of its own.
typedef struct tile {
    fr_node_id group, node;
    fr_mesh_id mesh;
    fr_material_id material;
    fr_texture_id texture;
    uint8_t green; // 0 while there is none
    bool red;
} tile;

// The mesh says where it is, the texture how green, and the material how red.
static tile add_tile(fr_scene *scene, int cell) {
    const int column = cell % CELLS, row = cell / CELLS;
    const float x = (float)column, y = (float)row;
    const float corners[] = {x, y, 0, x + 1, y, 0, x + 1, y + 1, 0, x, y, 0, x + 1, y + 1, 0, x, y + 1, 0};
    tile t = {.green = (uint8_t)random_between(1, 255), .red = random_between(0, 1) < 0.5};
    t.mesh =
        fr_scene_add_mesh(scene, &(fr_mesh){.vertex_count = 6, .positions = corners, .uvs = (float[12]){0}});
    t.texture = fr_scene_add_texture(scene, &(fr_texture){1, 1, (uint8_t[]){255, t.green, 0, 255}});
    fr_material material = fr_make_material((fr_color){t.red, 1, 1, 1}, 0, 1);
    material.unlit = true;
    material.maps[FR_MAP_BASE_COLOR].texture = t.texture;
    t.material = fr_scene_add_material(scene, &material);
    t.group = fr_scene_add_node(scene, &(fr_node){0});
    t.node = fr_scene_add_node(scene, &(fr_node){.parent = t.group, .mesh = t.mesh, .material = t.material});
    return t;
}

static void remove_tile(fr_scene *scene, tile *t) {
    fr_scene_remove_node(scene, t->group);
    fr_scene_remove_mesh(scene, t->mesh);
    fr_scene_remove_material(scene, t->material);
    fr_scene_remove_texture(scene, t->texture);
    t->green = 0;
}

static void expect_tiles(const rig *r, fr_culler *culler, const tile *tiles) {
    const fr_camera camera = {{0, 0, 4}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(0, CELLS, 0, CELLS, 0, 8)};
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, SIZE, SIZE});
    const fr_pass pass = fr_target_pass(r->target, (fr_color){0}, view.state.clear_depth);
    fr_begin_frame(r->renderer);
    fr_begin_culled_pass(r->renderer, culler, &pass);
    fr_begin_view(r->renderer, &view);
    fr_draw_scene_culled(r->renderer, culler, r->gpu_scene, &view, NULL);
    fr_end_pass(r->renderer);
    assert_ok(fr_end_frame(r->renderer));
    uint8_t rgba[SIZE][SIZE][4];
    assert_ok(fr_read_color(r->target, rgba[0][0]));
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
        const int column = cell % CELLS, row = cell / CELLS;
        const uint8_t *seen = rgba[SIZE - 2 - 4 * row][4 * column + 1];
        assert_near(seen[1], tiles[cell].green, 1);
        assert_int_equal(seen[0], tiles[cell].green && tiles[cell].red ? 255 : 0);
        fr_hit hit;
        fr_scene_raycast(r->scene, (fr_ray){{column + 0.3, row + 0.5, 1}, {0, 0, -1}}, 0, &hit);
        assert_int_equal(hit.node.id, tiles[cell].green ? tiles[cell].node.id : 0);
    }
}

TEST(what_is_left_is_drawn_and_picked_and_memory_follows_it) {
    rig r;
    fr_culler *culler;
    driver = (disguise){.discrete_memory = true};
    assert_ok(open_rig(&r, empty_scene(), (fr_target_desc){SIZE, SIZE, 1}, NULL));
    assert_ok(fr_culler_create(r.renderer, &culler));
    tile tiles[CELLS * CELLS] = {0};
    int most_objects[2] = {0};
    seed_random(1);
    for (int frame = 0; frame < 300; frame++) {
        for (int change = frame % 10 ? 3 : 300; change > 0; change--) {
            const int cell = (int)random_between(0, CELLS * CELLS);
            if (tiles[cell].green)
                remove_tile(r.scene, &tiles[cell]);
            else
                tiles[cell] = add_tile(r.scene, cell);
        }
        expect_tiles(&r, culler, tiles);
        most_objects[frame / 150] = FR_MAX(most_objects[frame / 150], driver.live_objects);
    }
    assert_in_range(most_objects[1], 1, most_objects[0] + 40);
    assert_in_range(fr_scene_describe(r.scene).meshes, 4000, 6000);
    const fr_gpu_scene *gpu = r.gpu_scene;
    const size_t rooms[] = {r.scene->nodes.capacity,        r.scene->meshes.capacity,
                            r.scene->materials.capacity,    r.scene->textures.capacity,
                            gpu->store.meshes.capacity,     gpu->store.textures.capacity,
                            gpu->materials.by_slot.capacity};
    for (size_t i = 0; i < COUNT(rooms); i++)
        assert_in_range(rooms[i], 1, 10 * CELLS * CELLS);

    for (size_t cell = 0; cell < COUNT(tiles); cell++)
        if (tiles[cell].green)
            remove_tile(r.scene, &tiles[cell]);
    expect_tiles(&r, culler, tiles);
    for (size_t i = 0; i < gpu->store.buffers.count; i++)
        assert_null(gpu->store.buffers.items[i].buffer.handle);
    fr_culler_destroy(r.device, culler);
    close_rig(&r);
}

TEST(a_crowd_that_has_left_leaves_no_room_behind) {
    fr_scene *scene = empty_scene();
    const fr_node box = {.mesh = fr_scene_add_box(scene, fr_v3(1, 1, 1))};
    for (int i = 0; i < 100000; i++)
        fr_scene_add_node(scene, &box);
    assert_ok(fr_scene_update(scene));
    for (uint32_t id = 1; id <= 100000; id++)
        if (id % 10000)
            fr_scene_remove_node(scene, (fr_node_id){id});
    assert_int_equal(fr_scene_describe(scene).instances, 10);
    assert_in_range(scene->nodes.capacity + scene->instances.capacity, 20, 300);
    // Ids still run from 1 to `nodes`.
    int found = 0;
    for (uint32_t id = 1; id <= fr_scene_describe(scene).nodes; id++)
        found += fr_scene_node(scene, (fr_node_id){id}) != NULL;
    assert_int_equal(found, 10);
    fr_scene_destroy(scene);
}

TEST(stale_ids_and_things_in_use_are_refused) {
    fr_scene *scene = empty_scene();
    tile first = add_tile(scene, 0);
    fr_scene_remove_mesh(scene, first.mesh);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT,
                 "mesh 1 cannot be removed while a node or a model has it");
    fr_scene_remove_material(scene, first.material);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "while a node or a model has it");
    fr_scene_remove_texture(scene, first.texture);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "while a material has it");
    const fr_material textured = *fr_scene_material(scene, first.material);
    remove_tile(scene, &first);
    add_tile(scene, 1);
    assert_ok(fr_scene_update(scene));

    assert_true(!fr_scene_node(scene, first.node) && !fr_scene_mesh(scene, first.mesh).positions &&
                !fr_scene_texture(scene, first.texture).rgba &&
                !fr_scene_material(scene, first.material)->unlit);
    fr_scene_remove_mesh(scene, first.mesh);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "removed");
    fr_scene_set_material(scene, first.material, &textured);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "removed");
    fr_scene_add_material(scene, &textured);
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "does not exist");
    fr_scene_add_node(scene, &(fr_node){.mesh = first.mesh});
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "lacks");
    fr_scene_destroy(scene);
}

TEST(a_removed_joint_still_follows_its_parent_and_a_removed_light_is_gone) {
    fr_scene *scene = empty_scene();
    const fr_node_id filler = fr_scene_add_node(scene, &(fr_node){0});
    const fr_node_id hip = fr_scene_add_node(scene, &(fr_node){0});
    const fr_node_id knee = fr_scene_add_node(scene, &(fr_node){.parent = hip});
    const fr_node_id foot = fr_scene_add_node(scene, &(fr_node){.parent = knee});
    fr_scene_add_light(scene, &(fr_light){.node = foot, .intensity = 1});
    const fr_mesh point = {.primitive = FR_POINTS,
                           .vertex_count = 1,
                           .positions = (float[3]){0},
                           .influences = 4,
                           .joints = (uint16_t[4]){0},
                           .weights = (float[4]){1}};
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_mesh(scene, &point),
                                        .skin = fr_scene_add_skin(scene, &foot, NULL, 1)});
    fr_scene_remove_node(scene, knee);
    fr_scene_remove_node(scene, filler);
    assert_int_equal(scene->nodes.count, 4); // so there has been a sweep
    fr_scene_set_transform(scene, hip, fr_translation(fr_v3(7, 0, 0)));
    assert_ok(fr_scene_update(scene));
    assert_near(fr_scene_describe(scene).bounds.max.x, 7, 0);
    assert_int_equal(fr_scene_describe(scene).light_count, 0);
    fr_scene_destroy(scene);
}

TEST(preparation_outlasts_the_removal_of_other_meshes) {
    fr_scene *scene = empty_scene();
    const fr_mesh_id small[] = {fr_scene_add_box(scene, fr_v3(1, 1, 1)),
                                fr_scene_add_box(scene, fr_v3(1, 1, 1))};
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_sphere(scene, 1, 100, 50)});
    fr_scene_begin_preparing(scene, false);
    fr_scene_remove_mesh(scene, small[0]);
    fr_scene_remove_mesh(scene, small[1]);
    assert_true(fr_scene_finish_preparing(scene, true) && scene->meshes.items[0].clustered);
    fr_scene_destroy(scene);
}

RUN_TESTS(T(what_is_left_is_drawn_and_picked_and_memory_follows_it),
          T(a_crowd_that_has_left_leaves_no_room_behind), T(stale_ids_and_things_in_use_are_refused),
          T(a_removed_joint_still_follows_its_parent_and_a_removed_light_is_gone),
          T(preparation_outlasts_the_removal_of_other_meshes))
