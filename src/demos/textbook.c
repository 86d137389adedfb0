// The small scenes of a textbook's viewing chapter.
#include "demos/builtin.h"

static fr_mesh_id add_wire_sphere(fr_scene *scene, double radius) {
    enum { SLICES = 20, STACKS = 20 };
    float positions[3 * SLICES * (STACKS + 1)];
    uint32_t indices[4 * SLICES * STACKS], count = 0;
    for (uint32_t stack = 0; stack <= STACKS; stack++)
        for (uint32_t slice = 0; slice < SLICES; slice++) {
            // The poles are on z, as GLUT's.
            double down = FR_PI * stack / STACKS, around = 2 * FR_PI * slice / SLICES;
            uint32_t here = stack * SLICES + slice;
            fr_store3(positions, here,
                      fr_mul(fr_v3(sin(down) * cos(around), sin(down) * sin(around), cos(down)), radius));
            if (stack < STACKS) {
                indices[count++] = here;
                indices[count++] = here + SLICES;
            }
            if (stack > 0 && stack < STACKS) {
                indices[count++] = here;
                indices[count++] = stack * SLICES + (slice + 1) % SLICES;
            }
        }
    const fr_mesh mesh = {
        .primitive = FR_LINES,
        .vertex_count = FR_COUNT(positions) / 3,
        .index_count = count,
        .positions = positions,
        .indices = indices,
    };
    return fr_scene_add_mesh(scene, &mesh);
}

static void turn_cubes(fr_scene *scene, double seconds) {
    const fr_node_id group = {1};
    fr_scene_set_transform(scene, group, fr_pose(fr_v3(0, 0, -9), 30 * seconds, 1));
}

void fr_build_cubes(fr_scene *scene, int tessellation) {
    (void)tessellation;
    fr_node_id group = fr_scene_add_node(scene, &(fr_node){.transform = fr_at(0, 0, -9)});
    fr_mesh_id cube = fr_scene_add_box(scene, fr_v3(0.5, 0.5, 0.5));
    const fr_node left = {
        .parent = group,
        .transform = fr_at(-1.5, 0, 0),
        .mesh = cube,
        .material = fr_paint(scene, 0xF2683C, 0, 0.4f),
    };
    fr_scene_add_node(scene, &left);
    const fr_node right = {
        .parent = group,
        .transform = fr_at(1.5, 0, 0),
        .mesh = cube,
        .material = fr_paint(scene, 0x2BB8C0, 0, 0.4f),
    };
    fr_scene_add_node(scene, &right);
    fr_scene_add_node(scene, &(fr_node){.parent = group,
                                        .mesh = add_wire_sphere(scene, 2.5),
                                        .material = fr_flat_paint(scene, 0x8593AB)});
    fr_scene_set_animator(scene, turn_cubes);
    fr_set_default_camera(scene, fr_v3(0, 0, 0), fr_v3(0, 0, -9), fr_frustum(-3, 3, -3, 3, 6, 12));
}

typedef struct prop {
    fr_mesh_id mesh;
    fr_material_id material;
    fr_mat4 transform;
} prop;

// Gives the glass.
static fr_node_id add_mirror_wall(fr_scene *scene) {
    fr_material_id plaster = fr_paint(scene, 0x54708F, 0, 0.8f);
    fr_material_id frame = fr_paint(scene, 0xFFCB5C, 1, 0.35f);
    for (int side = -1; side <= 1; side += 2) {
        fr_put_block(scene, plaster, fr_v3(3.8 * side - 1.2, 0, -0.1), fr_v3(3.8 * side + 1.2, 4.2, 0));
        fr_put_block(scene, frame, fr_v3(2.6 * side - 0.07, 0, -0.12), fr_v3(2.6 * side + 0.07, 3, 0.08));
    }
    fr_put_block(scene, plaster, fr_v3(-2.6, 3.05, -0.1), fr_v3(2.6, 4.2, 0));
    fr_put_block(scene, frame, fr_v3(-2.67, 3, -0.12), fr_v3(2.67, 3.14, 0.08));
    fr_put_block(scene, frame, fr_v3(-2.53, 0, -0.12), fr_v3(2.53, 0.08, 0.08));
    fr_material glass = fr_make_material((fr_color){0.6f, 0.85f, 0.9f, 0.1f}, 0, 0.2f);
    glass.single_sided = true;
    static const float pane[] = {-2.55f, 0.05f, 0, 2.55f, 0.05f, 0, 2.55f, 3.02f, 0, -2.55f, 3.02f, 0};
    const fr_mesh mesh = {
        .vertex_count = 4,
        .index_count = 6,
        .positions = pane,
        .indices = (uint32_t[]){0, 1, 2, 0, 2, 3},
    };
    const fr_node node = {
        .name = "mirror",
        .mesh = fr_scene_add_mesh(scene, &mesh),
        .material = fr_scene_add_material(scene, &glass),
    };
    return fr_scene_add_node(scene, &node);
}

// A green pillar stands behind the mirror. But for the oblique near plane, its reflection would stand before
// the teapot's.
void fr_build_mirror(fr_scene *scene, int tessellation) {
    const fr_vec3 sun = {-0.6, 0.8, 0};
    fr_mat4 flatten;
    fr_plane just_above_floor = {{0, 0.004, 0}, {0, 1, 0}};
    if (!fr_scene_note(scene, fr_planar_projection(just_above_floor, fr_v4(sun, 0), &flatten)))
        return;
    static const double cone[] = {0, 0, 0.45, 0, 0, 1.5};
    prop props[FR_TEAPOT_PARTS + 2] = {
        {.mesh = fr_scene_add_box(scene, fr_v3(0.8, 0.8, 0.8)),
         .material = fr_paint(scene, 0x14969B, 0, 0.4f),
         .transform = fr_pose(fr_v3(1.7, 0.4, 1.5), 25, 1)},
        {.mesh = fr_scene_add_lathe(scene, cone, 3, 48),
         .material = fr_paint(scene, 0xF2B63C, 0, 0.4f),
         .transform = fr_at(-1.9, 0, 1.1)},
    };
    fr_mesh_id teapot[FR_TEAPOT_PARTS];
    fr_model_teapot(scene, tessellation, teapot);
    fr_material_id red = fr_paint(scene, 0xD8241C, 0, 0.3f);
    fr_material_id shade = fr_flat_paint(scene, 0x77736C);
    for (int i = 0; i < FR_TEAPOT_PARTS; i++)
        props[2 + i] = (prop){
            .mesh = teapot[i],
            .material = red,
            .transform = fr_pose(fr_v3(-0.3, 0.56, 2.3), -25, 0.7),
        };
    prop floor = {
        .mesh = fr_scene_add_box(scene, fr_v3(10, 0.1, 4.5)),
        .material = fr_paint(scene, 0xD9D0C0, 0, 0.8f),
        .transform = fr_at(0, -0.05, 2.25),
    };

    const fr_node_id shadows = fr_scene_add_node(scene, &(fr_node){.transform = flatten});
    fr_put(scene, floor.mesh, floor.material, floor.transform);
    for (const prop *p = props; p < props + FR_COUNT(props); p++) {
        fr_put(scene, p->mesh, p->material, p->transform);
        fr_scene_add_node(
            scene,
            &(fr_node){.parent = shadows, .transform = p->transform, .mesh = p->mesh, .material = shade});
    }
    fr_put_block(scene, fr_flat_paint(scene, 0x20D040), fr_v3(-1, 0, -1.6), fr_v3(0.6, 2.6, -0.8));
    fr_scene_set_environment(scene, (fr_environment){.sun = sun, .mirror = add_mirror_wall(scene)});
    fr_set_default_camera(scene, fr_v3(2.6, 3.1, 8), fr_v3(0, 1.1, 0.6),
                          fr_perspective(40 * FR_DEGREE, 1.4, 0, 0));
}

// A flat shape in x and y, given as a fan, drawn out along z.
static fr_mesh_id add_prism(fr_scene *scene, const float *corners, uint32_t count, double depth) {
    static const uint32_t fan[] = {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5};
    const fr_mesh mesh = {
        .vertex_count = count,
        .index_count = 3 * (count - 2),
        .positions = corners,
        .indices = fan,
    };
    return fr_scene_add_extrusion(scene, &mesh, depth);
}

void fr_build_house(fr_scene *scene, int tessellation) {
    (void)tessellation;
    fr_scene_set_environment(scene, (fr_environment){.sun = fr_v3(0.15, 0.62, 0.77)});
    fr_material_id wall = fr_paint(scene, 0xF0E4CC, 0, 0.8f);
    fr_material_id roof = fr_paint(scene, 0xC2503A, 0, 0.7f);
    fr_material_id pane = fr_paint(scene, 0x3A7CB8, 0, 0.3f);
    fr_material_id wood = fr_paint(scene, 0x6B4630, 0, 0.6f);
    static const float gable[] = {-2, 0, 0, 2, 0, 0, 2, 3, 0, 0, 4.6f, 0, -2, 3, 0};
    static const float tiles[] = {0, 4.6f,  0, 2.3f,  2.76f, 0, 2.3f,  2.98f, 0,
                                  0, 4.82f, 0, -2.3f, 2.98f, 0, -2.3f, 2.76f, 0};
    fr_put(scene, add_prism(scene, gable, 5, 5), wall, fr_mat4_identity());
    fr_put(scene, add_prism(scene, tiles, 6, 5.4), roof, fr_mat4_identity());

    const struct {
        fr_material_id material;
        fr_vec3 min, max;
    } blocks[] = {
        {fr_paint(scene, 0x6E9B5A, 0, 0.9f), {-3, -0.15, -3.2}, {5, 0, 3.6}}, // lawn
        {wall, {2, 0, -2.2}, {4.3, 2, 0.4}},                                  // annex
        {roof, {2, 2, -2.35}, {4.45, 2.15, 0.55}},
        {wood, {2.4, 0, 0.4}, {3.9, 1.6, 0.44}},
        {wall, {-1.4, 3.3, -1.5}, {-0.8, 5.3, -0.9}}, // chimney
        {wood, {-1.4, 0, 2.5}, {-0.5, 2, 2.55}},      // door and step
        {wall, {-1.6, 0, 2.5}, {-0.3, 0.15, 3}},
        {pane, {0.3, 1, 2.5}, {1.5, 2, 2.54}}, // windows: front, right, left, back
        {pane, {-0.35, 3, 2.5}, {0.35, 3.7, 2.54}},
        {pane, {2, 1, 1}, {2.04, 2, 2}},
        {pane, {4.3, 0.9, -1.6}, {4.34, 1.6, -0.2}},
        {pane, {-2.04, 1, -1.8}, {-2, 2, -0.6}},
        {pane, {-2.04, 1, 0.6}, {-2, 2, 1.8}},
        {pane, {-1.2, 1, -2.54}, {1.2, 2, -2.5}},
    };
    for (size_t i = 0; i < FR_COUNT(blocks); i++)
        fr_put_block(scene, blocks[i].material, blocks[i].min, blocks[i].max);
    fr_set_default_camera(scene, fr_v3(9, 5.5, 10.5), fr_v3(0.9, 1.6, 0),
                          fr_perspective(40 * FR_DEGREE, 1.2, 0, 0));
}
