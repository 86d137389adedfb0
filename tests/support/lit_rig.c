#include "lit_rig.h"

const fr_convention CONVENTIONS[CONVENTION_COUNT] = {
    {FR_API_VULKAN},
    {FR_API_VULKAN, .flip_viewport = true, .reversed_z = true},
    {FR_API_OPENGL},
    {FR_API_OPENGL, .left_handed = true, .reversed_z = true},
    {FR_API_D3D, .left_handed = true},
    {FR_API_WEBGPU, .reversed_z = true},
};

fr_vec3 darkness(fr_vec3 direction) {
    return fr_mul(direction, 0);
}

fr_vec3 even_half(fr_vec3 direction) {
    (void)direction;
    return fr_v3(0.5, 0.5, 0.5);
}

void open_lit_rig(lit_rig *r, fr_target_desc target, radiance *around) {
    *r = (lit_rig){.lighting = {&r->map, .tone_curve = FR_TONE_NONE}};
    assert_ok(open_rig(&r->base, empty_scene(), target, NULL));
    assert_ok(fr_look_create(r->base.renderer, &r->look));
    surround(r, around);
}

void surround(lit_rig *r, radiance *around) {
    enum { WIDTH = 256, HEIGHT = 128 };
    static float rgb[HEIGHT][WIDTH][3];
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            const double turn = ((x + 0.5) / WIDTH - 0.5) * 2 * FR_PI, down = (y + 0.5) / HEIGHT * FR_PI;
            const fr_vec3 light = around(fr_v3(sin(down) * cos(turn), cos(down), sin(down) * sin(turn)));
            memcpy(rgb[y][x], (float[]){(float)light.x, (float)light.y, (float)light.z}, sizeof rgb[y][x]);
        }
    fr_begin_frame(r->base.renderer);
    fr_make_environment_map(r->base.renderer, &r->map, &(fr_panorama){WIDTH, HEIGHT, (float *)rgb});
    assert_ok(fr_end_frame(r->base.renderer));
}

void use_scene(lit_rig *r, fr_scene *scene) {
    fr_gpu_scene_destroy(r->base.gpu_scene);
    fr_scene_destroy(r->base.scene);
    r->base.scene = scene;
    assert_ok(fr_scene_update(scene));
    assert_ok(fr_gpu_scene_create(r->base.renderer, scene, &r->base.gpu_scene));
}

void close_lit_rig(lit_rig *r) {
    fr_look_destroy(r->base.device, r->look);
    fr_environment_map_destroy(r->base.device, &r->map);
    close_rig(&r->base);
}

const image *draw_lit(lit_rig *r, const fr_camera *camera, fr_convention convention) {
    static image pictures[4];
    static size_t count;
    image *picture = &pictures[count++ % COUNT(pictures)];
    fr_renderer *renderer = r->base.renderer;
    const fr_target_desc size = fr_target_describe(r->base.target);
    const fr_view view = fr_make_view(camera, convention, (fr_rect){0, 0, size.width, size.height});
    fr_begin_frame(renderer);
    if (r->before)
        r->before(r);
    fr_begin_look(renderer, r->look, r->base.target, r->base.gpu_scene, &view, &r->lighting);
    if (r->between)
        r->between(r);
    fr_end_look(renderer, r->look);
    fr_end_pass(renderer);
    assert_ok(fr_end_frame(renderer));
    assert_ok(fr_read_color(r->base.target, (uint8_t *)picture->rgba));
    picture->width = size.width;
    picture->height = size.height;
    return picture;
}

static double decode(uint8_t byte) {
    return byte <= 10 ? byte / 255.0 / 12.92 : pow((byte / 255.0 + 0.055) / 1.055, 2.4);
}

fr_vec3 light_at(const image *picture, int x, int y) {
    const uint8_t *rgb = pixel(picture, x, y);
    return fr_v3(decode(rgb[0]), decode(rgb[1]), decode(rgb[2]));
}

fr_material_id add_paint(fr_scene *scene, float grey, float metallic, float roughness) {
    fr_material material = fr_make_material((fr_color){1, 1, 1, 1}, metallic, roughness);
    material.base_color[0] = material.base_color[1] = material.base_color[2] = grey;
    return fr_scene_add_material(scene, &material);
}

fr_node_id add_block(fr_scene *scene, fr_box box, fr_material_id material) {
    return fr_scene_add_node(scene, &(fr_node){.transform = fr_translation(fr_box_center(box)),
                                               .mesh = fr_scene_add_box(scene, fr_sub(box.max, box.min)),
                                               .material = material});
}
