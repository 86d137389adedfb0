// Records a view: pushes its two matrices, and sets the state that its clip convention asks for.
#include "pass/renderer.h"

void fr_push_matrices_to(VkCommandBuffer commands, VkPipelineLayout layout, VkShaderStageFlags stages,
                         const fr_view *view, fr_mat4 model) {
    struct {
        float model_view[16], projection[16];
    } push; // the block of push.glsl
    fr_mat4_to_floats(fr_mat4_mul(view->view, model), push.model_view);
    fr_mat4_to_floats(view->projection, push.projection);
    vkCmdPushConstants(commands, layout, stages, 0, sizeof push, &push);
}

void fr_push_matrices(VkCommandBuffer commands, VkPipelineLayout layout, const fr_view *view, fr_mat4 model) {
    if (commands && layout && view)
        fr_push_matrices_to(commands, layout, VK_SHADER_STAGE_VERTEX_BIT, view, model);
}

static VkRect2D to_vulkan(fr_rect rect) {
    return (VkRect2D){.offset = {rect.x, rect.y}, .extent = {(uint32_t)rect.width, (uint32_t)rect.height}};
}

VkCullModeFlags fr_cull_mode(fr_cull cull) {
    switch (cull) {
    case FR_CULL_BACK: return VK_CULL_MODE_BACK_BIT;
    case FR_CULL_FRONT: return VK_CULL_MODE_FRONT_BIT;
    default: return VK_CULL_MODE_NONE;
    }
}

// A mirroring transform reverses the winding, so its front face is reversed too, and its outside stays out.
void fr_set_winding(VkCommandBuffer commands, const fr_view *view, bool mirrored) {
    vkCmdSetFrontFace(commands, view->state.clockwise_front != mirrored ? VK_FRONT_FACE_CLOCKWISE
                                                                        : VK_FRONT_FACE_COUNTER_CLOCKWISE);
}

static fr_depth_test test_of_view(const fr_view *view) {
    if (view->state.depth_compare == FR_COMPARE_ALWAYS)
        return FR_DEPTH_TEST_ALWAYS;
    return view->equal_depth_passes ? FR_DEPTH_TEST_NEARER_OR_EQUAL : FR_DEPTH_TEST_NEARER;
}

static VkCompareOp compare_op(const fr_view *view, fr_depth_test test) {
    // Where near stores the lesser depth, and where it stores the greater.
    static const VkCompareOp ops[][2] = {
        [FR_DEPTH_TEST_NEARER] = {VK_COMPARE_OP_LESS, VK_COMPARE_OP_GREATER},
        [FR_DEPTH_TEST_NEARER_OR_EQUAL] = {VK_COMPARE_OP_LESS_OR_EQUAL, VK_COMPARE_OP_GREATER_OR_EQUAL},
        [FR_DEPTH_TEST_EQUAL] = {VK_COMPARE_OP_EQUAL, VK_COMPARE_OP_EQUAL},
        [FR_DEPTH_TEST_NOT_EQUAL] = {VK_COMPARE_OP_NOT_EQUAL, VK_COMPARE_OP_NOT_EQUAL},
        [FR_DEPTH_TEST_FARTHER_OR_EQUAL] = {VK_COMPARE_OP_GREATER_OR_EQUAL, VK_COMPARE_OP_LESS_OR_EQUAL},
        [FR_DEPTH_TEST_FARTHER] = {VK_COMPARE_OP_GREATER, VK_COMPARE_OP_LESS},
        [FR_DEPTH_TEST_ALWAYS] = {VK_COMPARE_OP_ALWAYS, VK_COMPARE_OP_ALWAYS},
        [FR_DEPTH_TEST_NEVER] = {VK_COMPARE_OP_NEVER, VK_COMPARE_OP_NEVER},
    };
    return ops[test ? test : test_of_view(view)][view->state.depth_compare == FR_COMPARE_GREATER];
}

void fr_set_depth_state(const fr_renderer *renderer, const fr_view *view, const fr_shader *shader,
                        bool may_test, bool may_write) {
    vkCmdSetDepthTestEnable(renderer->commands, may_test && !shader->desc.no_depth_test);
    vkCmdSetDepthWriteEnable(renderer->commands, may_write && !shader->desc.no_depth_write);
    vkCmdSetDepthCompareOp(renderer->commands, compare_op(view, shader->desc.depth_test));
}

void fr_set_view_state(VkCommandBuffer commands, const fr_view *view) {

    if (!commands || !view || (unsigned)view->state.depth_compare > FR_COMPARE_ALWAYS)
        return;
    const fr_rect rect = view->rect;
    const fr_depth_range range = fr_state_depth_range(view->state);
    VkViewport viewport = {
        .x = (float)rect.x,
        .y = (float)rect.y,
        .width = (float)rect.width,
        .height = (float)rect.height,
        .minDepth = (float)range.min,
        .maxDepth = (float)range.max,
    };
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
    vkCmdSetDepthCompareOp(commands, compare_op(view, FR_DEPTH_TEST_OF_VIEW));
}

void fr_apply_view(fr_renderer *renderer, const fr_view *view) {
    const fr_adapter *adapter = &renderer->device->adapter;
    fr_set_view_state(renderer->commands, view);
    if (adapter->features.vulkan10.wideLines)
        vkCmdSetLineWidth(renderer->commands,
                          fmaxf(1, fminf(view->line_width, adapter->limits.lineWidthRange[1])));
    fr_forget_bound(&renderer->binder);
}

bool fr_begin_world_draws(fr_renderer *renderer) {
    if (!fr_in_pass(renderer) ||
        !fr_require(renderer, renderer->has_view, "drawing in the world must follow fr_begin_view"))
        return false;
    fr_apply_view(renderer, &renderer->view);
    return true;
}

fr_pipeline_key fr_key_for_view(const fr_renderer *renderer, const fr_view *view) {
    static const VkColorComponentFlags masks[] = {
        [FR_CHANNELS_RED] = VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT,
        [FR_CHANNELS_CYAN] = VK_COLOR_COMPONENT_R_BIT,
        [FR_CHANNELS_NONE] = 0xF,
    };
    return (fr_pipeline_key){
        .formats = renderer->pass.formats,
        .stencil = view->stencil,
        .masked_channels = masks[view->channels],
        .minus_one_to_one = view->state.minus_one_to_one,
        .depth_clamp = view->state.depth_clamp,
        .bias_constant = (float)view->state.depth_bias.constant,
        .bias_slope = (float)view->state.depth_bias.slope,
        .bias_clamp = (float)view->state.depth_bias.clamp,
    };
}

bool fr_suits_log_depth(fr_renderer *renderer, const fr_view *view, const fr_program *program) {
    if (view->state.log_far == 0 || !renderer->pass.formats.depth || program->reflection.writes_depth)
        return true;
    return fr_refuse(renderer,
                     "%s: under logarithmic depth the fragment shader must set gl_FragDepth = logDepth()",
                     program->name);
}

static fr_status check_stored_depth(const fr_view *view) {
    const fr_depth_range range = fr_state_depth_range(view->state);
    const fr_depth_bias bias = view->state.depth_bias;
    if (!(fabs(range.min - 0.5) <= 0.5 && fabs(range.max - 0.5) <= 0.5) || range.min == range.max)
        return fr_fail(FR_ERROR_ARGUMENT, "the depth range must have two different ends within 0..1");
    if (!isfinite((float)bias.constant + (float)bias.slope + (float)bias.clamp))
        return fr_fail(FR_ERROR_ARGUMENT, "the depth bias must be finite");
    if (view->state.log_far == 0)
        return fr_ok();
    if (view->camera.volume.parallel || !(view->state.log_far > 0 && isfinite(view->state.log_far)))
        return fr_fail(FR_ERROR_ARGUMENT, "logarithmic depth needs a perspective lens with a finite far");
    if (bias.constant != 0 || bias.slope != 0)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a depth bias does not reach logarithmic depth, which a shader writes");
    return fr_ok();
}

fr_status fr_check_view(const fr_view *view) {
    if (!view || view->rect.width < 1 || view->rect.height < 1)
        return fr_fail(FR_ERROR_ARGUMENT, "the view is NULL or has no pixels; start from fr_make_view");
    if ((unsigned)view->show > FR_SHOW_PRECISION || (unsigned)view->channels > FR_CHANNELS_NONE ||
        (unsigned)view->state.depth_compare > FR_COMPARE_ALWAYS ||
        !(fabs(view->state.clear_depth - 0.5) <= 0.5))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "the view has a show, channels, comparison or clear depth that does not exist");
    FR_TRY(check_stored_depth(view));
    return fr_camera_check(&view->camera);
}

void fr_set_view(fr_renderer *renderer, const fr_view *view) {
    if (!fr_in_frame(renderer) || !fr_frame_note(renderer, fr_check_view(view)))
        return;
    const fr_rect r = view->rect, whole = renderer->pass.whole;
    if (renderer->pass.open &&
        (r.x < 0 || r.y < 0 || r.width > whole.width - r.x || r.height > whole.height - r.y))
        fr_refuse(renderer, "a view of %dx%d at %d,%d does not fit its target of %dx%d", r.width, r.height,
                  r.x, r.y, whole.width, whole.height);
    renderer->view = *view;
    renderer->has_view = true;
}

void fr_begin_view(fr_renderer *renderer, const fr_view *view) {
    fr_set_view(renderer, view);
    if (!fr_in_pass(renderer))
        return;
    fr_open_pass *pass = &renderer->pass;
    const bool is_clear = pass->view_count++ == 0 && view->state.clear_depth == pass->clear_depth;
    if (pass->formats.depth && !pass->keeps_depth && !is_clear) {
        VkClearAttachment depth = {
            .aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT,
            .clearValue.depthStencil.depth = (float)view->state.clear_depth,
        };
        vkCmdClearAttachments(
            renderer->commands, 1, &depth, 1,
            &(VkClearRect){.rect = to_vulkan(view->rect), .baseArrayLayer = 0, .layerCount = 1});
    }
}
