// The list of the built-in scenes, and what they share.
#include "demos/builtin.h"

#include <string.h>

static const struct {
    fr_builtin_info info;
    void (*build)(fr_scene *scene, int tessellation);
} SCENES[] = {
    {{"gallery", "a colonnade in which any wrong convention shows", false}, fr_build_gallery},
    {{"cubes", "two cubes turning in a wire sphere, under glFrustum(-3, 3, -3, 3, 6, 12)", false},
     fr_build_cubes},
    {{"teapot", "a teapot tessellated from curves, under glFrustum(-1, 1, -1, 1, 1, 10)", true},
     fr_build_teapot},
    {{"mirror", "a reflection cut by an oblique near plane, and a planar shadow", false}, fr_build_mirror},
    {{"house", "an asymmetric building, for comparing projections", false}, fr_build_house},
    {{"z-fight", "close pairs of surfaces from 10 m to 10 km; red is the one behind", false},
     fr_build_z_fight},
    {{"field", "100,000 objects, about 5% of them in view", false}, fr_build_field},
    {{"city", "ten million triangles seen from the street, for occlusion culling", false}, fr_build_city},
};

const fr_builtin_info *fr_builtin_scene(size_t index) {
    return index < FR_COUNT(SCENES) ? &SCENES[index].info : NULL;
}

fr_status fr_scene_builtin(const char *name, int tessellation, fr_scene **scene) {
    FR_NOT_NULL(scene);
    *scene = NULL;
    FR_NOT_NULL(name);
    size_t index = 0;
    while (index < FR_COUNT(SCENES) && strcmp(SCENES[index].info.name, name) != 0)
        index++;
    if (index == FR_COUNT(SCENES))
        return fr_fail(FR_ERROR_ARGUMENT, "there is no built-in scene called %s", name);
    if (tessellation < 0 || tessellation > 256)
        return fr_fail(FR_ERROR_ARGUMENT, "the tessellation is %d; it must be 1 to 256", tessellation);
    FR_TRY(fr_scene_create(scene));
    SCENES[index].build(*scene, tessellation ? tessellation : 14);
    fr_status status = fr_scene_update(*scene);
    if (status.code != FR_OK) {
        fr_scene_destroy(*scene);
        *scene = NULL;
    }
    return status;
}

fr_mat4 fr_pose(fr_vec3 position, double degrees, double scale) {
    return fr_mat4_mul(fr_translation(position), fr_mat4_mul(fr_rotation_y(degrees * FR_DEGREE),
                                                             fr_scaling(fr_v3(scale, scale, scale))));
}

fr_material_id fr_paint(fr_scene *scene, uint32_t rgb, float metallic, float roughness) {
    fr_material material = fr_make_material(fr_hex(rgb), metallic, roughness);
    return fr_scene_add_material(scene, &material);
}

fr_material_id fr_flat_paint(fr_scene *scene, uint32_t rgb) {
    fr_material material = fr_make_material(fr_hex(rgb), 0, 1);
    material.unlit = true;
    return fr_scene_add_material(scene, &material);
}

void fr_put(fr_scene *scene, fr_mesh_id mesh, fr_material_id material, fr_mat4 transform) {
    fr_scene_add_node(scene, &(fr_node){.transform = transform, .mesh = mesh, .material = material});
}

void fr_put_block(fr_scene *scene, fr_material_id material, fr_vec3 min, fr_vec3 max) {
    fr_put(scene, fr_scene_add_box(scene, fr_sub(max, min)), material,
           fr_translation(fr_lerp(min, max, 0.5)));
}

void fr_set_default_camera(fr_scene *scene, fr_vec3 eye, fr_vec3 target, fr_volume volume) {
    const fr_scene_camera stored = {
        .name = "default",
        .camera = {.eye = eye, .target = target, .up = {0, 1, 0}, .volume = volume},
    };
    fr_scene_add_camera(scene, &stored);
}

static fr_vec3 tube_point(const void *user, int column, int row) {
    const fr_tube *tube = user;
    const double nudge = 1e-4, t = (double)row / (tube->rings - !tube->closed);
    fr_vec4 centre = tube->spine(tube->user, t);
    fr_vec3 along = fr_normalize(
        fr_sub(fr_xyz(tube->spine(tube->user, t + nudge)), fr_xyz(tube->spine(tube->user, t - nudge))));
    fr_vec3 side = fr_normalize(fr_cross(along, fr_v3(0, 0, 1)));
    fr_mat4 frame = fr_frame_to_parent(fr_xyz(centre), side, along, fr_cross(side, along));
    const double angle = 2 * FR_PI * column / tube->sides;
    return fr_transform_point(frame, fr_v3(centre.w * sin(angle), 0, centre.w * cos(angle)));
}

fr_mesh_id fr_add_tube(fr_scene *scene, const fr_tube *tube) {
    const fr_surface surface = {
        .columns = tube->sides,
        .rows = tube->rings,
        .closed_columns = true,
        .closed_rows = tube->closed,
        .point = tube_point,
        .user = tube,
    };
    return fr_scene_add_surface(scene, &surface);
}
