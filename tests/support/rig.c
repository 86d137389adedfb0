#include "rig.h"

static void print_finding(void *user, const char *line) {
    (void)user;
    fprintf(stderr, "%s\n", line);
}

fr_status open_rig(rig *r, fr_scene *scene, fr_target_desc target, const fr_surface_source *surface) {
    *r = (rig){.scene = scene};
    FR_TRY(fr_scene_update(scene));
    FR_TRY(fr_device_create(&(fr_device_desc){.surface = surface, .validate = true, .log = {print_finding}},
                            &r->device));
    FR_TRY(fr_renderer_create(r->device, &r->renderer));
    FR_TRY(fr_target_create(r->renderer, &target, &r->target));
    return fr_gpu_scene_create(r->renderer, scene, &r->gpu_scene);
}

void close_rig(rig *r) {
    fr_gpu_scene_destroy(r->gpu_scene);
    fr_target_destroy(r->target);
    fr_renderer_destroy(r->renderer);
    fr_scene_destroy(r->scene);
    assert_ok(fr_device_destroy(r->device));
}

fr_scene *empty_scene(void) {
    fr_scene *scene;
    assert_ok(fr_scene_create(&scene));
    return scene;
}

void write_glsl(const char *name, const char *body) {
    write_text(name, format("#version 450\n%s\n", body));
}

fr_shader *make_shader(const rig *r, fr_shader_desc desc) {
    fr_shader *shader;
    desc.folder = ".";
    assert_ok(fr_shader_create(r->renderer, &desc, &shader));
    return shader;
}

fr_image make_image(const rig *r, fr_image_desc desc) {
    fr_image made;
    desc.name = "test image";
    assert_ok(fr_image_create(r->device, &desc, &made));
    return made;
}

fr_shader *probe_shader(const rig *r, const char *declarations, const char *expression) {
    write_glsl("probe.frag", format("%s\nlayout(location = 0) out vec4 result;\nvoid main() { result = %s; }",
                                    declarations, expression));
    return make_shader(r, (fr_shader_desc){.fragment = "probe.frag"});
}

fr_status run_probe(const rig *r, fr_shader *probe, float result[4]) {
    fr_image out =
        make_image(r, (fr_image_desc){.width = 1, .height = 1, .format = VK_FORMAT_R32G32B32A32_SFLOAT});
    fr_begin_pass_with(r->renderer, &(fr_pass){.colors = {{.image = &out}}});
    fr_draw_fullscreen(r->renderer, probe);
    fr_end_pass(r->renderer);
    fr_status status = fr_end_frame(r->renderer);
    if (status.code == FR_OK)
        status = fr_read_texels(r->renderer, &out, 0, 0, result, sizeof(float[4]));
    fr_image_destroy(r->device, &out);
    return status;
}
