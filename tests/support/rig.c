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
