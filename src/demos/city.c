// Ten million triangles, nearly all of them behind the first few houses: the scene for occlusion culling.
#include "demos/builtin.h"

#include <stdlib.h>

enum { KINDS = 6, COLORS = 5, BLOCKS_ACROSS = 19, BLOCKS_ALONG = 23, BAYS = 5, SEGMENTS = 6 };
static const double BAY = 3.2, STOREY = 3.4, HOUSE = BAYS * 3.2, PITCH = 2 * BAYS * 3.2 + 15;

typedef struct outline {
    FR_ARRAY(float) positions;
    bool ok;
} outline;

// The corners go anticlockwise, seen from outside.
static void add_quad(outline *o, fr_mat4 frame, fr_vec3 a, fr_vec3 b, fr_vec3 c, fr_vec3 d) {
    const fr_vec3 corners[] = {a, b, c, a, c, d};
    o->ok &= FR_RESERVE(o->positions, 3 * FR_COUNT(corners));
    for (size_t i = 0; o->ok && i < FR_COUNT(corners); i++, o->positions.count += 3)
        fr_store3(&o->positions.items[o->positions.count], 0, fr_transform_point(frame, corners[i]));
}

// A box that stands out from the wall z = 0, and so needs no back.
static void add_ledge(outline *o, fr_mat4 frame, double left, double right, double bottom, double top,
                      double depth) {
    const fr_vec3 rim[] = {{left, bottom, 0}, {right, bottom, 0}, {right, top, 0}, {left, top, 0}};
    const fr_vec3 out = {0, 0, depth};
    for (int i = 0; i < 4; i++)
        add_quad(o, frame, rim[i], rim[(i + 1) % 4], fr_add(rim[(i + 1) % 4], out), fr_add(rim[i], out));
    add_quad(o, frame, fr_add(rim[0], out), fr_add(rim[1], out), fr_add(rim[2], out), fr_add(rim[3], out));
}

// The frame's origin is the middle of its sill.
static void add_window(outline *trim, outline *glass, fr_mat4 frame, bool arched) {
    add_quad(glass, frame, fr_v3(-0.7, 0, 0.05), fr_v3(0.7, 0, 0.05), fr_v3(0.7, 1.8, 0.05),
             fr_v3(-0.7, 1.8, 0.05));
    add_ledge(trim, frame, -0.95, 0.95, -0.14, 0.02, 0.28);
    add_ledge(trim, frame, -0.9, 0.9, 1.78, 1.96, 0.22);
    for (int post = -1; post <= 1; post++)
        add_ledge(trim, frame, 0.72 * post - 0.06, 0.72 * post + 0.06, 0, 1.8, 0.13);
    for (int i = 0; arched && i < SEGMENTS; i++) {
        const double from = FR_PI * i / SEGMENTS, to = FR_PI * (i + 1) / SEGMENTS;
        const fr_vec3 a = {0.8 * cos(from), 1.96 + 0.5 * sin(from), 0.1};
        const fr_vec3 b = {0.8 * cos(to), 1.96 + 0.5 * sin(to), 0.1};
        add_quad(trim, frame, fr_v3(a.x, 1.9, 0.1), a, b, fr_v3(b.x, 1.9, 0.1));
    }
}

static fr_mesh_id finish(fr_scene *scene, outline *o) {
    fr_scene_note(scene, o->ok ? fr_ok() : fr_out_of_memory());
    const fr_mesh triangles = {
        .vertex_count = (uint32_t)(o->positions.count / 3),
        .positions = o->positions.items,
    };
    const fr_mesh_id mesh = fr_scene_add_mesh(scene, &triangles);
    free(o->positions.items);
    return mesh;
}

typedef struct house {
    fr_mesh_id walls, trim, glass;
} house;

static house model_house(fr_scene *scene, int storeys, bool arched) {
    outline trim = {.ok = true}, glass = {.ok = true};
    const double height = storeys * STOREY + 0.8, half = HOUSE / 2;
    for (int side = 0; side < 4; side++) {
        const fr_mat4 wall = fr_mat4_mul(fr_rotation_y(side * FR_PI / 2), fr_at(0, 0, half));
        add_ledge(&trim, wall, -half, half, height - 0.6, height - 0.1, 0.45);
        add_ledge(&trim, wall, -half, half, STOREY, STOREY + 0.25, 0.2);
        for (int window = 0; window < storeys * BAYS; window++) {
            const int storey = window / BAYS;
            add_window(
                &trim, &glass,
                fr_mat4_mul(wall, fr_at((window % BAYS + 0.5) * BAY - half, storey * STOREY + 0.95, 0)),
                arched && storey > 0);
        }
    }
    const double diagonal = half * sqrt(2);
    const double profile[] = {diagonal, 0, diagonal, height, 0.7 * diagonal, height + 1.6, 0, height + 1.6};
    return (house){
        .walls = fr_scene_add_lathe(scene, profile, FR_COUNT(profile) / 2, 4),
        .trim = finish(scene, &trim),
        .glass = finish(scene, &glass),
    };
}

static fr_material_id paint_one_side(fr_scene *scene, uint32_t rgb, float roughness) {
    fr_material material = fr_make_material(fr_hex(rgb), 0, roughness);
    material.single_sided = true;
    return fr_scene_add_material(scene, &material);
}

void fr_build_city(fr_scene *scene, int tessellation) {
    (void)tessellation;
    static const uint32_t colors[COLORS] = {0xD9A066, 0xC4634A, 0xE8D8B0, 0x8FA8A0, 0xB98F86};
    fr_material_id plasters[COLORS];
    for (size_t i = 0; i < COLORS; i++)
        plasters[i] = paint_one_side(scene, colors[i], 0.8f);
    const fr_material_id stone = paint_one_side(scene, 0xF2EDE2, 0.7f);
    const fr_material_id glass = paint_one_side(scene, 0x24405E, 0.1f);
    const fr_material_id paving = paint_one_side(scene, 0xA9A49A, 0.8f);
    house kinds[KINDS];
    for (int i = 0; i < KINDS; i++)
        kinds[i] = model_house(scene, 4 + i / 2, i % 2);
    const fr_mesh_id pavement = fr_scene_add_box(scene, fr_v3(PITCH - 8, 0.3, PITCH - 8));

    // Every other row of blocks is shifted, so that no street runs straight through.
    uint64_t random = 7;
    for (int block = 0; block < BLOCKS_ACROSS * BLOCKS_ALONG; block++) {
        const int row = block / BLOCKS_ACROSS;
        const fr_vec3 middle =
            fr_v3((block % BLOCKS_ACROSS - 0.5 * BLOCKS_ACROSS + (row % 4 < 2 ? 0 : 0.5)) * PITCH + PITCH, 0,
                  -row * PITCH);
        fr_put(scene, pavement, paving, fr_translation(middle));
        for (int corner = 0; corner < 4; corner++) {
            const fr_vec3 place =
                fr_step(middle, fr_v3(corner % 2 - 0.5, 0, corner < 2 ? 0.5 : -0.5), HOUSE + 1);
            const house *kind = &kinds[(int)(KINDS * fr_next_random(&random))];
            fr_put(scene, kind->walls, plasters[(int)(COLORS * fr_next_random(&random))],
                   fr_pose(place, 45, 1));
            fr_put(scene, kind->trim, stone, fr_translation(place));
            fr_put(scene, kind->glass, glass, fr_translation(place));
        }
    }
    fr_put_block(scene, paint_one_side(scene, 0x55585E, 0.9f), fr_v3(-11 * PITCH, -1, -BLOCKS_ALONG * PITCH),
                 fr_v3(11 * PITCH, 0, PITCH));
    const fr_environment environment = {
        .sun = {-0.5, 0.6, 0.62},
        .sky_top = fr_hex(0x3F78C2),
        .sky_horizon = fr_hex(0xDDE8F2),
        .sky_bottom = fr_hex(0x8A8A88),
    };
    fr_scene_set_environment(scene, environment);
    fr_set_default_camera(scene, fr_v3(1.5, 1.7, 24), fr_v3(-2, 6.5, -10),
                          fr_perspective(55 * FR_DEGREE, 1.5, 0, 0));
}
