// Shows a target in the window. Drawing goes to a target of our own and is then copied by a shader, so that
// a window and a file get the same pixels, whatever formats and usages the surface offers.
#include "render/renderer.h"

static void record_copy(fr_renderer *renderer, fr_target *target, fr_image *window) {
    VkCommandBuffer commands = renderer->commands;
    VkDescriptorImageInfo picture = {.imageView = target->color.view,
                                     .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    const fr_map nearest = {.wrap_u = FR_WRAP_CLAMP,
                            .wrap_v = FR_WRAP_CLAMP,
                            .magnify_nearest = true,
                            .minify_nearest = true,
                            .mipmap = FR_MIPMAP_NONE};
    fr_pipeline_key key = {.program = FR_PROGRAM_PRESENT,
                           .formats.color = window->format,
                           .constants = {!renderer->swapchain.encodes_srgb}};
    if (!fr_frame_note(renderer, fr_get_sampler(renderer, &nearest, &picture.sampler)) ||
        !fr_bind_pipeline(renderer, key))
        return;
    fr_write_maps(renderer, renderer->frame->presented, &picture, 1);

    fr_begin_label(renderer->device, commands, "present pass");
    fr_image_barrier(commands, &target->color, FR_USE_SAMPLED);
    fr_image_barrier(commands, window, FR_USE_COLOR);
    VkRenderingAttachmentInfo color = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = window->view,
        .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
        .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
    };
    fr_begin_rendering(commands, window, &color, NULL);
    fr_set_flat_state(commands, window, (fr_rect){0, 0, window->width, window->height});
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, renderer->pipelines.layout,
                            FR_SET_MAPS, 1, &renderer->frame->presented, 0, NULL);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRendering(commands);
    fr_image_barrier(commands, window, FR_USE_PRESENT);
    fr_end_label(renderer->device, commands);
}

fr_status fr_present_frame(fr_renderer *renderer, fr_target *target, bool *shown) {
    bool unwanted;
    shown = shown ? shown : &unwanted;
    *shown = false;
    if (!renderer->device->surface || target->desc.distance || !fr_is_drawn(target))
        fr_frame_note(
            renderer,
            fr_fail(FR_ERROR_ARGUMENT,
                    "presenting needs a device with a window, and a colour target that has been drawn"));
    // The image is acquired last, so that it is held no longer than it must be.
    fr_swapchain_image *image = NULL;
    VkExtent2D size = {(uint32_t)target->desc.width, (uint32_t)target->desc.height};
    if (renderer->commands && !renderer->target)
        fr_frame_note(renderer, fr_swapchain_acquire(renderer->device, &renderer->swapchain, size,
                                                     renderer->frame->acquired, &image));
    if (!image)
        return fr_end_frame(renderer);
    record_copy(renderer, target, &image->image);
    // An image that was acquired cannot be given back, nor its semaphore reset, without a submit.
    FR_TRY(renderer->fatal = fr_finish_frame(renderer, renderer->frame->acquired, image->drawn));
    return fr_swapchain_present(renderer->device, &renderer->swapchain, image, shown);
}
