// Passes and views: the attachments, and the state that a clip convention asks for.
#include "render/renderer.h"

fr_view fr_make_view(const fr_camera *camera, fr_convention convention, fr_rect rect) {
    const fr_volume *volume = &camera->volume;
    return (fr_view){
        .camera = *camera,
        .convention = convention,
        .rect = rect,
        .view = fr_view_matrix(camera, convention),
        .projection = fr_projection_matrix(*volume, convention),
        .state = fr_convention_state(convention),
        .line_width = 1,
        .point_size = 2,
        .ramp_near = volume->z_near,
        .ramp_far = isfinite(volume->z_far) ? volume->z_far : volume->z_near + 2 * fr_camera_distance(camera),
    };
}

bool fr_view_is_upside_down(const fr_view *view) {
    return (view->projection.m[1][1] > 0) != view->state.negative_viewport;
}

void fr_push_matrices(VkCommandBuffer commands, VkPipelineLayout layout, const fr_view *view, fr_mat4 model) {
    struct {
        float model_view[16], projection[16];
    } push; // the block of push.glsl
    fr_mat4_to_floats(fr_mat4_mul(view->view, model), push.model_view);
    fr_mat4_to_floats(view->projection, push.projection);
    vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof push, &push);
}

static VkRect2D to_vulkan(fr_rect rect) {
    return (VkRect2D){{rect.x, rect.y}, {(uint32_t)rect.width, (uint32_t)rect.height}};
}

VkCullModeFlags fr_cull_mode(fr_cull cull) {
    return cull == FR_CULL_BACK    ? VK_CULL_MODE_BACK_BIT
           : cull == FR_CULL_FRONT ? VK_CULL_MODE_FRONT_BIT
                                   : VK_CULL_MODE_NONE;
}

// A mirroring transform reverses the winding, so its front face is reversed too, and its outside stays out.
void fr_set_winding(VkCommandBuffer commands, const fr_view *view, bool mirrored) {
    vkCmdSetFrontFace(commands, view->state.clockwise_front != mirrored ? VK_FRONT_FACE_CLOCKWISE
                                                                        : VK_FRONT_FACE_COUNTER_CLOCKWISE);
}

void fr_set_view_state(VkCommandBuffer commands, const fr_view *view) {
    static const VkCompareOp compares[] = {[FR_COMPARE_LESS] = VK_COMPARE_OP_LESS,
                                           [FR_COMPARE_GREATER] = VK_COMPARE_OP_GREATER,
                                           [FR_COMPARE_ALWAYS] = VK_COMPARE_OP_ALWAYS};
    const fr_rect rect = view->rect;
    VkViewport viewport = {(float)rect.x, (float)rect.y, (float)rect.width, (float)rect.height, 0, 1};
    if (view->state.negative_viewport) {
        viewport.y += viewport.height;
        viewport.height = -viewport.height;
    }
    VkRect2D scissor = to_vulkan(rect);
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &scissor);
    vkCmdSetLineWidth(commands, 1);
    vkCmdSetCullMode(commands, fr_cull_mode(view->cull));
    fr_set_winding(commands, view, false);
    vkCmdSetDepthTestEnable(commands, VK_TRUE);
    vkCmdSetDepthWriteEnable(commands, VK_TRUE);
    vkCmdSetDepthCompareOp(commands, compares[view->state.depth_compare]);
}

void fr_set_flat_state(VkCommandBuffer commands, const fr_image *image, fr_rect clip) {
    VkRect2D scissor = to_vulkan(clip);
    fr_set_view_state(commands, &(fr_view){.rect = {0, 0, image->width, image->height}});
    vkCmdSetScissor(commands, 0, 1, &scissor);
    vkCmdSetDepthTestEnable(commands, VK_FALSE);
}

void fr_begin_rendering(VkCommandBuffer commands, const fr_image *size,
                        const VkRenderingAttachmentInfo *color, const VkRenderingAttachmentInfo *depth) {
    VkRenderingInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
        .renderArea = to_vulkan((fr_rect){0, 0, size->width, size->height}),
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = color,
        .pDepthAttachment = depth,
    };
    vkCmdBeginRendering(commands, &info);
}

void fr_begin_pass(fr_renderer *renderer, fr_target *target, fr_color background, double clear_depth) {
    if (renderer->target)
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT, "a pass must end before the next begins"));
    VkCommandBuffer commands = renderer->commands;
    if (!commands)
        return;
    VkRenderingAttachmentInfo color = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = target->color.view,
        .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
    };
    const float channels[] = {background.r, background.g, background.b};
    for (int i = 0; i < 4 && !target->desc.distance; i++) // premultiplied, like all that is drawn over it
        color.clearValue.color.float32[i] =
            background.a * (i < 3 ? (float)fr_srgb_to_linear(channels[i]) : 1);
    VkRenderingAttachmentInfo depth = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = target->depth.view,
        .imageLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = target->desc.distance ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .clearValue.depthStencil.depth = (float)clear_depth,
    };
    fr_begin_label(renderer->device, commands, target->desc.distance ? "distance pass" : "colour pass");
    fr_image_barrier(commands, &target->color, FR_USE_COLOR);
    fr_image_barrier(commands, &target->depth, FR_USE_DEPTH);
    if (target->multisampled.handle) {
        fr_image_barrier(commands, &target->multisampled, FR_USE_COLOR);
        color.imageView = target->multisampled.view;
        color.storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
        color.resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT;
        color.resolveImageView = target->color.view;
        color.resolveImageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    }
    fr_begin_rendering(commands, &target->color, &color, &depth);
    target->clear_depth = clear_depth;
    target->drawn_in_frame = renderer->frame_number;
    renderer->target = target;
    renderer->view_count = 0;
    renderer->overlay_clip = (fr_rect){0, 0, target->desc.width, target->desc.height};
}

bool fr_in_pass(fr_renderer *renderer) {
    if (renderer->commands && !renderer->target)
        fr_frame_note(renderer, fr_fail(FR_ERROR_ARGUMENT,
                                        "drawing must happen between fr_begin_pass and fr_end_pass"));
    return renderer->commands != VK_NULL_HANDLE;
}

static fr_status check_view(const fr_view *view, const fr_target_desc *target) {
    const fr_rect r = view->rect;
    if (r.x < 0 || r.y < 0 || r.width < 1 || r.height < 1 || r.width > target->width - r.x ||
        r.height > target->height - r.y)
        return fr_fail(FR_ERROR_ARGUMENT, "a view of %dx%d at %d,%d does not fit its target of %dx%d",
                       r.width, r.height, r.x, r.y, target->width, target->height);
    return fr_camera_check(&view->camera);
}

void fr_begin_view(fr_renderer *renderer, const fr_view *view) {
    if (!fr_in_pass(renderer) || !fr_frame_note(renderer, check_view(view, &renderer->target->desc)))
        return;
    if (renderer->view_count++ > 0 || view->state.clear_depth != renderer->target->clear_depth) {
        VkClearAttachment depth = {.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT,
                                   .clearValue.depthStencil.depth = (float)view->state.clear_depth};
        vkCmdClearAttachments(renderer->commands, 1, &depth, 1, &(VkClearRect){to_vulkan(view->rect), 0, 1});
    }
    renderer->view = *view;
}

void fr_end_pass(fr_renderer *renderer) {
    if (fr_in_pass(renderer)) {
        vkCmdEndRendering(renderer->commands);
        fr_end_label(renderer->device, renderer->commands);
    }
    renderer->target = NULL;
}
