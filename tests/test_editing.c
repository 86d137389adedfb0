// A scene that changes after it has been uploaded, and what drawing it costs.
#include "support/disguise.h"
#include "support/rig.h"

enum { SIZE = 32 };

typedef struct picture {
    uint8_t rgba[SIZE][SIZE][4];
} picture;

static const float SQUARE[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0}, UVS[12] = {0};

// It sees -2..2 in x and y.
static fr_view front(fr_rect rect) {
    const fr_camera camera = {{0, 0, 4}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(-2, 2, -2, 2, 0, 8)};
    return fr_make_view(&camera, (fr_convention){0}, rect);
}

static picture draw(const rig *r) {
    const fr_view view = front((fr_rect){0, 0, SIZE, SIZE});
    picture result;
    assert_ok(fr_render(r->renderer, r->target, r->gpu_scene, &view));
    assert_ok(fr_read_color(r->target, result.rgba[0][0]));
    return result;
}

static fr_material flat(fr_color color) {
    fr_material material = fr_make_material(color, 0, 1);
    material.unlit = true;
    return material;
}

static rig rig_for(fr_scene *scene) {
    rig r;
    driver = (disguise){.discrete_memory = true};
    assert_ok(open_rig(&r, scene, (fr_target_desc){SIZE, SIZE, 1}, NULL));
    return r;
}

TEST(nodes_are_found_hidden_and_removed_with_their_children) {
    fr_scene *scene = empty_scene();
    const fr_mesh_id square = fr_scene_add_mesh(scene, &(fr_mesh){.vertex_count = 6, .positions = SQUARE});
    const fr_node_id arm =
        fr_scene_add_node(scene, &(fr_node){.name = "arm", .transform = fr_translation(fr_v3(5, 0, 0))});
    const fr_node_id hand =
        fr_scene_add_node(scene, &(fr_node){arm, fr_translation(fr_v3(0, 3, 0)), square, .name = "hand"});
    fr_scene_add_node(scene, &(fr_node){.mesh = square});
    assert_int_equal(fr_scene_find_node(scene, "hand").id, hand.id);
    assert_vec3(fr_transform_point(fr_scene_node_to_world(scene, hand), fr_v3(0, 0, 0)), fr_v3(5, 3, 0), 0);
    fr_hit hit;
    const fr_ray at_hand = {{5, 3, 1}, {0, 0, -1}};
    assert_true(fr_scene_raycast(scene, at_hand, 0, &hit) && hit.node.id == hand.id);
    fr_scene_set_hidden(scene, arm, true);
    assert_true(!fr_scene_raycast(scene, at_hand, 0, &hit) && fr_scene_describe(scene).bounds.max.x == 1);
    fr_scene_set_hidden(scene, arm, false);
    assert_int_equal(fr_scene_describe(scene).triangles, 4);
    fr_scene_remove_node(scene, arm);
    assert_true(!fr_scene_node(scene, hand) && !fr_scene_find_node(scene, "hand").id &&
                fr_scene_describe(scene).triangles == 2);
    assert_ok(fr_scene_update(scene));
    fr_scene_set_transform(scene, hand, fr_mat4_identity());
    assert_fails(fr_scene_update(scene), FR_ERROR_ARGUMENT, "removed");
    fr_scene_destroy(scene);
}

TEST(textures_and_materials_change_after_the_upload) {
    fr_scene *scene = empty_scene();
    fr_material material = flat((fr_color){1, 1, 1, 1});
    const fr_material_id id = fr_scene_add_material(scene, &material);
    fr_scene_add_node(scene,
                      &(fr_node){.mesh = fr_scene_add_mesh(
                                     scene, &(fr_mesh){.vertex_count = 6, .positions = SQUARE, .uvs = UVS}),
                                 .material = id});
    rig r = rig_for(scene);
    assert_int_equal(draw(&r).rgba[16][16][1], 255);
    const fr_texture_id texture =
        fr_scene_add_texture(scene, &(fr_texture){1, 1, (uint8_t[]){0, 50, 0, 255}});
    material.maps[FR_MAP_BASE_COLOR].texture = texture;
    fr_scene_set_material(scene, id, &material);
    assert_int_equal(draw(&r).rgba[16][16][1], 50);
    for (int width = 1; width <= 2; width++) { // in place, and then in a new image
        const uint8_t green = (uint8_t)(90 * width);
        fr_scene_set_texture(scene, texture,
                             &(fr_texture){width, 1, (uint8_t[]){0, green, 0, 255, 0, green, 0, 255}});
        assert_true(fr_scene_texture(scene, texture).rgba[1] == green && draw(&r).rgba[16][16][1] == green);
    }
    close_rig(&r);
}

TEST(a_changed_mesh_is_uploaded_once_however_many_draw_it) {
    fr_scene *scene = empty_scene();
    const fr_material glass = fr_make_material((fr_color){1, 1, 1, 0.5f}, 0, 1);
    const fr_node node = {.mesh = fr_scene_add_sphere(scene, 1, 24, 12),
                          .material = fr_scene_add_material(scene, &glass)};
    for (int i = 0; i < 100; i++)
        fr_scene_add_node(scene, &node);
    rig r = rig_for(scene);
    int allocations = 0;
    for (int frame = 0; frame < 8; frame++) {
        const fr_mesh mesh = fr_scene_mesh(scene, node.mesh);
        if (frame < 6)
            fr_scene_set_mesh(scene, node.mesh, &mesh);
        const fr_view view = front((fr_rect){0, 0, SIZE, SIZE});
        assert_ok(fr_render(r.renderer, r.target, r.gpu_scene, &view));
        assert_int_equal(fr_renderer_stats(r.renderer).uploaded_bytes,
                         frame < 6 ? 24 * mesh.vertex_count + 4 * mesh.index_count : 0);
        assert_true(frame < 2 || driver.allocations == allocations);
        allocations = driver.allocations;
    }
    close_rig(&r);
}

TEST(a_mesh_that_changes_within_a_frame_is_drawn_both_ways) {
    fr_scene *scene = empty_scene();
    const fr_material white = flat((fr_color){1, 1, 1, 1});
    uint8_t colors[6][4] = {{0}};
    const fr_mesh square = {.vertex_count = 6, .positions = SQUARE, .colors = colors[0]};
    const fr_mesh_id mesh = fr_scene_add_mesh(scene, &square);
    fr_scene_add_node(scene, &(fr_node){.mesh = mesh, .material = fr_scene_add_material(scene, &white)});
    rig r = rig_for(scene);
    fr_begin_frame(r.renderer);
    fr_begin_pass(r.renderer, r.target, (fr_color){0, 0, 0, 1}, 1);
    for (int half = 0; half < 2; half++) {
        memset(colors, 100 + 100 * half, sizeof colors);
        fr_scene_set_mesh(scene, mesh, &square);
        const fr_view view = front((fr_rect){16 * half, 0, 16, SIZE});
        fr_begin_view(r.renderer, &view);
        fr_draw_scene(r.renderer, r.gpu_scene);
    }
    fr_end_pass(r.renderer);
    assert_ok(fr_end_frame(r.renderer));
    picture both;
    assert_ok(fr_read_color(r.target, both.rgba[0][0]));
    assert_true(both.rgba[16][8][0] == 100 && both.rgba[16][24][0] == 200);
    close_rig(&r);
}

TEST(a_material_is_bound_once_and_distance_needs_one_pipeline) {
    fr_scene *scene = empty_scene();
    const fr_texture_id texture = fr_scene_add_texture(scene, &(fr_texture){1, 1, (uint8_t[]){9, 9, 9, 255}});
    for (int kind = 0; kind < 12; kind++) {
        fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, 0, 1);
        material.maps[kind % FR_MAP_COUNT].texture = texture;
        material.unlit = kind % 4 == 0;
        material.emissive[0] = kind % 3 == 0;
        const fr_material_id id = fr_scene_add_material(scene, &material);
        for (int i = 0; i < 50; i++)
            fr_scene_add_node(
                scene, &(fr_node){.transform = fr_scaling(fr_v3(1, 1 + i % 2, 1)),
                                  .mesh = fr_scene_add_mesh(
                                      scene, &(fr_mesh){.vertex_count = 6, .positions = SQUARE, .uvs = UVS}),
                                  .material = id});
    }
    rig r = rig_for(scene);
    assert_ok(fr_target_change(r.target, &(fr_target_desc){SIZE, SIZE, .distance = true}));
    const fr_view view = front((fr_rect){0, 0, SIZE, SIZE});
    assert_ok(fr_render(r.renderer, r.target, r.gpu_scene, &view));
    const fr_frame_stats stats = fr_renderer_stats(r.renderer);
    assert_true(stats.draws == 600 && stats.material_binds == 12 && stats.pipelines == 1);
    close_rig(&r);
}

typedef struct visit {
    const rig *r;
    int calls;
    VkPipeline raw;
} visit;

static void paint_by_node(void *user, fr_scene_draw *draw) {
    visit *v = user;
    v->calls++;
    assert_true(draw->mesh.id == 1 && draw->material.id == 1 && draw->maps[FR_MAP_NORMAL]->width == 2 &&
                draw->maps[0]->width == 1);
    assert_near(draw->to_world.m[3][0], draw->node.id - 2.0, 0);
    draw->skip = draw->node.id == 2;
    if (v->raw)
        vkCmdBindPipeline(fr_frame_commands(v->r->renderer), VK_PIPELINE_BIND_POINT_GRAPHICS, v->raw);
    else
        fr_bind_values(v->r->renderer, "Paint", &(float){draw->node.id == 3}, sizeof(float));
}

TEST(each_draw_is_offered_with_its_node_and_every_attribute) {
    fr_scene *scene = empty_scene();
    uint8_t colors[6][4];
    memset(colors, 255, sizeof colors);
    fr_material material = flat((fr_color){1, 1, 1, 1});
    material.maps[FR_MAP_NORMAL].texture = fr_scene_add_texture(scene, &(fr_texture){2, 2, colors[0]});
    const float ones[12] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    fr_node node = {
        .mesh = fr_scene_add_mesh(
            scene, &(fr_mesh){.vertex_count = 6, .positions = SQUARE, .uvs = ones, .colors = colors[0]}),
        .material = fr_scene_add_material(scene, &material)};
    for (int i = -1; i <= 1; i++) {
        node.transform = fr_mat4_mul(fr_translation(fr_v3(i, 0, 0)), fr_scaling(fr_v3(0.4, 0.4, 0.4)));
        fr_scene_add_node(scene, &node);
    }
    rig r = rig_for(scene);
    write_glsl(
        "all.vert",
        "#include <push.glsl>\nlayout(location = 0) in vec3 p; layout(location = 1) in vec3 n; "
        "layout(location = 2) in vec2 uv;"
        "layout(location = 3) in vec4 c; layout(location = 0) out float blue;"
        "void main() { blue = n.z * uv.y * c.g; gl_Position = project(push.modelView * vec4(p, 1)); }");
    write_glsl(
        "all.frag",
        "layout(location = 0) in float blue; layout(location = 0) out vec4 c;\n#ifdef FULL\n"
        "layout(set = 3, binding = 0) uniform Paint { float red; };\n#else\nconst float red = 0;\n#endif\n"
        "void main() { c = vec4(red, 0, blue, 1); }");
    fr_shader *shader =
        make_shader(&r, (fr_shader_desc){.vertex = "all.vert", .fragment = "all.frag", .for_meshes = true});
    fr_pipeline_desc desc = {.name = "raw", .formats = fr_target_formats(r.target)};
    VkPipeline raw;
    fr_mesh_full_vertex_input(&desc);
    assert_ok(fr_compile_shader("all.vert", NULL, &desc.vertex));
    assert_ok(fr_compile_shader("all.frag", NULL, &desc.fragment));
    assert_ok(fr_pipeline_layout_create(r.device, "raw", NULL, 0, &desc.layout));
    assert_ok(fr_pipeline_create(r.device, &desc, &raw));
    const fr_view view = front((fr_rect){0, 0, SIZE, SIZE});
    for (int is_raw = 0; is_raw < 2; is_raw++) {
        visit v = {&r, 0, is_raw ? raw : VK_NULL_HANDLE};
        fr_begin_frame(r.renderer);
        fr_begin_pass(r.renderer, r.target, (fr_color){0, 0, 0, 1}, 1);
        fr_begin_view(r.renderer, &view);
        fr_set_view_state(fr_frame_commands(r.renderer), &view);
        if (is_raw)
            fr_record_meshes_with(r.renderer, r.gpu_scene, desc.layout, &view, paint_by_node, &v);
        else
            fr_draw_scene_with(r.renderer, r.gpu_scene, &(fr_scene_drawing){shader, paint_by_node, &v});
        fr_end_pass(r.renderer);
        assert_ok(fr_end_frame(r.renderer));
        picture p;
        assert_ok(fr_read_color(r.target, p.rgba[0][0]));
        assert_true(v.calls == 3 && p.rgba[16][8][2] == 255 && p.rgba[16][16][2] == 0 &&
                    p.rgba[16][8][0] == 0);
        assert_int_equal(p.rgba[16][24][0], is_raw ? 0 : 255);
    }
    vkDestroyPipeline(fr_device_vulkan(r.device)->device, raw, NULL);
    vkDestroyPipelineLayout(fr_device_vulkan(r.device)->device, desc.layout, NULL);
    free((void *)desc.vertex.words);
    free((void *)desc.fragment.words);
    fr_shader_destroy(shader);
    close_rig(&r);
}

// A square of its own in one cell of a grid, with any number of vertices to spare.
static fr_mesh square_in_cell(int cell, int columns, uint32_t spare) {
    static float positions[3 * 40000];
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    const int row = cell / columns;
    const float x = (float)(cell % columns), y = (float)row;
    memcpy(positions, (float[]){x, y, 0, x + 1, y, 0, x + 1, y + 1, 0, x, y + 1, 0}, sizeof(float[12]));
    return (fr_mesh){.vertex_count = 4 + spare,
                     .index_count = 6,
                     .positions = positions,
                     .normals = positions,
                     .uvs = positions,
                     .indices = indices};
}

TEST(what_is_added_and_replaced_frame_by_frame_shares_allocations) {
    enum { SIDE = 16, CELLS = SIDE * SIDE };
    static uint8_t texels[2 * 2][4];
    rig r;
    driver = (disguise){.discrete_memory = true};
    assert_ok(open_rig(&r, empty_scene(), (fr_target_desc){SIDE, SIDE, 1}, NULL));
    const fr_camera camera = {{0, 0, 1}, {0, 0, 0}, {0, 1, 0}, fr_orthographic(0, SIDE, SIDE, 0, 0, 2)};
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, SIDE, SIDE});
    const int before = driver.allocations;
    for (int cell = 0; cell < CELLS; cell++) {
        // Each starts white, and gets a larger texture in its own grey one frame later.
        fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, 0, 1);
        material.unlit = true;
        material.maps[FR_MAP_BASE_COLOR].texture =
            fr_scene_add_texture(r.scene, &(fr_texture){1, 1, (uint8_t[]){255, 255, 255, 255}});
        const fr_mesh added = square_in_cell(cell, SIDE, 0);
        fr_scene_add_node(r.scene, &(fr_node){.mesh = fr_scene_add_mesh(r.scene, &added),
                                              .material = fr_scene_add_material(r.scene, &material)});
        if (cell > 0) {
            memset(texels, cell - 1, sizeof texels);
            fr_scene_set_texture(r.scene, (fr_texture_id){(uint32_t)cell}, &(fr_texture){2, 2, texels[0]});
        }
        // The first outgrows its place in every frame. Unless that is used again, this takes 250 MB.
        const fr_mesh grown = square_in_cell(0, SIDE, 30000 + (uint32_t)cell);
        fr_scene_set_mesh(r.scene, (fr_mesh_id){1}, &grown);
        assert_ok(fr_render(r.renderer, r.target, r.gpu_scene, &view));
    }
    assert_in_range(driver.allocations - before, 0, 16); // most are the staging buffers, as they grow
    uint8_t rgba[CELLS][4];
    assert_ok(fr_read_color(r.target, rgba[0]));
    for (int cell = 0; cell < CELLS; cell++)
        assert_near(rgba[cell][0], cell, 1);
    close_rig(&r);
    driver = (disguise){0};
}

static void change_nothing(void *user, fr_scene_draw *draw) {
    (void)user;
    (void)draw;
}

// Each box is turned in its own way, so that the two ways to draw it would round differently.
TEST(instanced_and_single_draws_give_the_same_depth) {
    fr_scene *scene = empty_scene();
    const fr_mesh_id box = fr_scene_add_box(scene, fr_v3(0.5, 0.5, 0.5));
    seed_random(4);
    for (int i = 0; i < 60; i++) {
        const fr_mat4 turn =
            fr_mat4_mul(fr_rotation_x(random_between(0, 6)), fr_rotation_y(random_between(0, 6)));
        fr_scene_add_node(
            scene, &(fr_node){.mesh = box, .transform = fr_mat4_mul(fr_translation(random_vec3(1.5)), turn)});
    }
    rig r;
    assert_ok(open_rig(&r, scene, (fr_target_desc){.width = 100, .height = 100, .distance = true}, NULL));
    const fr_camera camera = {{1.3, 2.1, 4.7}, {0, 0, 0}, {0, 1, 0}, fr_perspective(0.8, 1, 1, 10)};
    const fr_view view =
        fr_make_view(&camera, (fr_convention){.reversed_z = true}, (fr_rect){0, 0, 100, 100});
    static float depths[2][100 * 100];
    for (int singly = 0; singly < 2; singly++) {
        const fr_pass pass = fr_target_pass(r.target, (fr_color){0}, 0);
        fr_begin_frame(r.renderer);
        fr_begin_pass_with(r.renderer, &pass);
        fr_begin_view(r.renderer, &view);
        fr_draw_scene_with(r.renderer, r.gpu_scene,
                           &(fr_scene_drawing){.before_draw = singly ? change_nothing : NULL});
        fr_end_pass(r.renderer);
        assert_ok(fr_end_frame(r.renderer));
        assert_int_equal(fr_renderer_stats(r.renderer).draws, singly ? 60 : 1);
        assert_ok(fr_read_stored_depth(r.target, depths[singly]));
    }
    assert_true(depths[0][50 * 100 + 50] > 0);
    assert_memory_equal(depths[0], depths[1], sizeof depths[0]);
    close_rig(&r);
}

RUN_TESTS(T(instanced_and_single_draws_give_the_same_depth),
          T(what_is_added_and_replaced_frame_by_frame_shares_allocations),
          T(nodes_are_found_hidden_and_removed_with_their_children),
          T(textures_and_materials_change_after_the_upload),
          T(a_changed_mesh_is_uploaded_once_however_many_draw_it),
          T(a_mesh_that_changes_within_a_frame_is_drawn_both_ways),
          T(a_material_is_bound_once_and_distance_needs_one_pipeline),
          T(each_draw_is_offered_with_its_node_and_every_attribute))
