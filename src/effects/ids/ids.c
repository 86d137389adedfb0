// The scene once more, with each node's id in place of its colour.
#include <frusta/effects/ids.h>

static fr_status prepare(fr_renderer *renderer, fr_id_pass *pass, const fr_target_desc *size) {
    fr_device *device = fr_renderer_device(renderer);
    if (!device || !pass || !size)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "fr_begin_id_pass needs a renderer with its device, a pass and a size");
    if (!pass->shader)
        FR_TRY(fr_shader_create(renderer, &(fr_shader_desc){.fragment = "ids/ids.frag", .for_meshes = true},
                                &pass->shader));
    const VkFormat depth_format = fr_device_depth_format(device, size->depth_format);
    const fr_image_desc ids = {
        .name = "node ids",
        .width = size->width,
        .height = size->height,
        .format = VK_FORMAT_R32_UINT,
    };
    const fr_image_desc depth = {
        .name = "depth for ids",
        .width = size->width,
        .height = size->height,
        .format = depth_format,
    };
    FR_TRY(fr_image_change(device, &ids, &pass->ids));
    return fr_image_change(device, &depth, &pass->depth);
}

void fr_begin_id_pass(fr_renderer *renderer, fr_id_pass *pass, const fr_target_desc *size) {
    if (!fr_frame_note(renderer, prepare(renderer, pass, size)))
        return;
    const fr_pass attachments = {
        .name = "ids",
        .colors = {{.image = &pass->ids}},
        .depth = {.image = &pass->depth, .discard = true},
    };
    fr_begin_pass_with(renderer, &attachments);
}

static void bind_id(void *renderer, fr_scene_draw *draw) {
    fr_bind_values(renderer, "Node", &draw->node.id, sizeof draw->node.id);
}

void fr_draw_ids(fr_renderer *renderer, const fr_id_pass *pass, const fr_gpu_scene *gpu_scene) {
    if (!pass || !pass->shader) {
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT, "fr_draw_ids must follow fr_begin_id_pass"));
        return;
    }
    fr_begin_effect(renderer);
    fr_draw_scene_with(
        renderer, gpu_scene,
        &(fr_scene_drawing){.shader = pass->shader, .before_draw = bind_id, .user = renderer, .solid = true});
    fr_end_effect(renderer);
}

void fr_id_pass_destroy(fr_device *device, fr_id_pass *pass) {
    if (!pass)
        return;
    fr_shader_destroy(pass->shader);
    fr_image_destroy(device, &pass->ids);
    fr_image_destroy(device, &pass->depth);
    pass->shader = NULL;
}
