// A tiled floor with baked shadows. They are in its texture, so they are the same under every depth
// convention and every mistake.
#include "demos/builtin.h"

#include <stdlib.h>
#include <string.h>

enum { WIDTH = 512, HEIGHT = 1024, TEXELS = WIDTH * HEIGHT };

static void fill_triangle(uint8_t *mask, const fr_vec3 p[3]) {
    int top = (int)fmax(0, ceil(fmin(p[0].z, fmin(p[1].z, p[2].z))));
    int bottom = (int)fmin(HEIGHT - 1, floor(fmax(p[0].z, fmax(p[1].z, p[2].z))));
    for (int row = top; row <= bottom; row++) {
        double left = WIDTH, right = -1;
        for (int k = 0; k < 3; k++) {
            fr_vec3 a = p[k], b = p[(k + 1) % 3];
            if ((a.z <= row) != (b.z <= row)) {
                double x = a.x + (b.x - a.x) * (row - a.z) / (b.z - a.z);
                left = FR_MIN(left, x);
                right = FR_MAX(right, x);
            }
        }
        for (int column = (int)ceil(FR_MAX(left, 0)); column <= FR_MIN(right, WIDTH - 1); column++)
            mask[row * WIDTH + column] = 255;
    }
}

// Marks where the triangles that reach below `ceiling` land, when flattened along a direction.
static void cast(fr_scene *scene, fr_vec3 direction, double ceiling, fr_mat4 to_texels, uint8_t *mask) {
    fr_mat4 flatten;
    if (!fr_scene_note(scene,
                       fr_planar_projection((fr_plane){.normal = {0, 1, 0}}, fr_v4(direction, 0), &flatten)))
        return;
    const size_t node_count = fr_scene_describe(scene).nodes;
    for (fr_node_id id = {1}; id.id <= node_count; id.id++) {
        const fr_mesh mesh = fr_scene_mesh(scene, fr_scene_node(scene, id)->mesh);
        const fr_mat4 to_world = fr_mat4_mul(fr_scene_node_to_world(scene, id), fr_translation(mesh.origin));
        fr_mat4 m = fr_mat4_mul(to_texels, fr_mat4_mul(flatten, to_world));
        fr_vec4 x = fr_mat4_row(m, 0), z = fr_mat4_row(m, 2), height = fr_mat4_row(to_world, 1);
        for (size_t corner = 0; corner < mesh.index_count; corner += 3) {
            fr_vec3 p[3];
            for (size_t k = 0; k < 3; k++) {
                fr_vec3 local = fr_load3(mesh.positions, mesh.indices[corner + k]);
                p[k] = fr_v3(fr_dot(fr_xyz(x), local) + x.w, fr_dot(fr_xyz(height), local) + height.w,
                             fr_dot(fr_xyz(z), local) + z.w);
            }
            if (p[0].y < ceiling || p[1].y < ceiling || p[2].y < ceiling)
                fill_triangle(mask, p);
        }
    }
}

// Passes of the kernel 1 2 1, across and then down, approach a Gaussian.
static void blur(uint8_t *restrict mask, uint8_t *restrict scratch, int passes) {
    for (int pass = 0; pass < passes; pass++) {
        for (int i = 1; i < TEXELS - 1; i++)
            scratch[i] = (uint8_t)((mask[i - 1] + 2 * mask[i] + mask[i + 1] + 2) / 4);
        for (int i = WIDTH; i < TEXELS - WIDTH; i++)
            mask[i] = (uint8_t)((scratch[i - WIDTH] + 2 * scratch[i] + scratch[i + WIDTH] + 1) / 4);
    }
}

static fr_texture_id bake_shadows(fr_scene *scene, fr_box extent) {
    uint8_t *sun = calloc(3, TEXELS), *rgba = malloc(4 * (size_t)TEXELS);
    if (sun && rgba) {
        uint8_t *contact = sun + TEXELS, *scratch = contact + TEXELS;
        fr_vec3 size = fr_sub(extent.max, extent.min);
        fr_mat4 to_texels = fr_mat4_mul(fr_at(-0.5, 0, -0.5),
                                        fr_mat4_mul(fr_scaling(fr_v3(WIDTH / size.x, 1, HEIGHT / size.z)),
                                                    fr_translation(fr_mul(extent.min, -1))));
        cast(scene, fr_scene_describe(scene).environment.sun, INFINITY, to_texels, sun);
        cast(scene, fr_v3(0, 1, 0), 0.3, to_texels, contact);
        blur(sun, scratch, 3);
        blur(contact, scratch, 24);
        static const int sun_share[] = {112, 102, 84}; // of 255; what is left in the shade is bluish skylight
        for (size_t i = 0; i < TEXELS; i++) {
            for (size_t k = 0; k < 3; k++)
                rgba[4 * i + k] = (uint8_t)((255 - sun[i] * sun_share[k] / 255) * (510 - contact[i]) / 510);
            rgba[4 * i + 3] = 255;
        }
    }
    const fr_texture_id texture =
        fr_scene_add_texture(scene, &(fr_texture){WIDTH, HEIGHT, sun ? rgba : NULL});
    free(rgba);
    free(sun);
    return texture;
}

void fr_lay_floor(fr_scene *scene, fr_box extent, double tile, fr_color light, fr_color dark) {
    if (!fr_scene_note(scene, fr_scene_update(scene)))
        return;
    fr_material material = fr_make_material(fr_hex(0xFFFFFF), 0, 0.55f);
    material.maps[FR_MAP_BASE_COLOR] = (fr_map){.texture = bake_shadows(scene, extent),
                                                .wrap_u = FR_WRAP_CLAMP,
                                                .wrap_v = FR_WRAP_CLAMP,
                                                .mipmap = FR_MIPMAP_NONE};

    // Tiles are geometry, so their edges stay sharp at a grazing angle without anisotropic filtering.
    const size_t across = (size_t)lround((extent.max.x - extent.min.x) / tile),
                 along = (size_t)lround((extent.max.z - extent.min.z) / tile);
    const size_t count = 6 * across * along;
    float *positions = calloc(count, 3 * sizeof(float)), *uvs = calloc(count, 2 * sizeof(float));
    uint8_t *colors = calloc(count, 4);
    const bool allocated = positions && uvs && colors;
    if (!allocated)
        fr_scene_note(scene, fr_out_of_memory());
    for (size_t i = 0; allocated && i < count; i++) {
        static const uint8_t corners[6][2] = {{0, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 1}, {1, 0}};
        size_t column = i / 6 % across, row = i / 6 / across;
        double x = (double)(column + corners[i % 6][0]), z = (double)(row + corners[i % 6][1]);
        fr_store3(positions, i, fr_v3(extent.min.x + x * tile, 0, extent.min.z + z * tile));
        uvs[2 * i] = (float)(x / (double)across);
        uvs[2 * i + 1] = (float)(z / (double)along);
        fr_color color = (column + row) % 2 ? light : dark;
        memcpy(&colors[4 * i],
               (uint8_t[]){fr_to_byte(color.r), fr_to_byte(color.g), fr_to_byte(color.b), 255}, 4);
    }
    fr_mesh mesh = {.vertex_count = (uint32_t)count, .positions = positions, .uvs = uvs, .colors = colors};
    fr_put(scene, fr_scene_add_mesh(scene, &mesh), fr_scene_add_material(scene, &material),
           fr_mat4_identity());
    free(positions);
    free(uvs);
    free(colors);
}
