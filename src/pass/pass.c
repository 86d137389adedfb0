// Beginning and ending passes, and the copies between them.
#include "pass/renderer.h"

void fr_begin_pass_with(fr_renderer *renderer, const fr_pass *pass) {
    if (!fr_between_passes(renderer) || !fr_frame_note(renderer, fr_back_kept_attachments(renderer, pass)))
        return;
    fr_frame_note(renderer, fr_open_attachments(renderer->device, renderer->commands, renderer->frame_number,
                                                pass, &renderer->pass));
    renderer->has_view = false;
}

void fr_end_pass(fr_renderer *renderer) {
    if (fr_in_pass(renderer)) {
        fr_close_attachments(renderer->device, renderer->commands, &renderer->pass);
        fr_time_pass(renderer, renderer->pass.name);
    }
    if (renderer)
        renderer->pass.open = false;
}

void fr_make_levels(fr_renderer *renderer, fr_image *image) {
    const VkImageUsageFlags copies = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    if (!fr_between_passes(renderer))
        return;
    if (!fr_image_has_content(renderer->device, image) || (image->usage & copies) != copies ||
        !fr_can_blit_levels(renderer->device, image->format)) {
        fr_refuse(
            renderer,
            "levels are made in a colour image that has been drawn, and that can be copied and filtered");
        return;
    }
    fr_begin_writing(renderer->device, renderer->commands, image, FR_USE_COPY_TO, true,
                     renderer->frame_number);
    fr_blit_levels(renderer->commands, image);
    fr_rest_image(renderer->commands, image);
    fr_time_pass(renderer, "levels");
}

void fr_copy_image(fr_renderer *renderer, fr_image *from, fr_image *to) {
    if (!fr_between_passes(renderer))
        return;
    const bool suits = fr_image_has_content(renderer->device, from) && to && to->handle != from->handle &&
                       from->usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT &&
                       to->usage & VK_IMAGE_USAGE_TRANSFER_DST_BIT && to->samples == 1 &&
                       to->format == from->format && to->width == from->width && to->height == from->height &&
                       !to->depth && !from->depth &&
                       fr_format_aspects(to->format) == VK_IMAGE_ASPECT_COLOR_BIT;
    if (!fr_require(renderer, suits,
                    "a copy goes from a drawn 2D colour image to another of its size and format with one "
                    "sample, and both must allow it"))
        return;
    VkCommandBuffer commands = renderer->commands;
    const fr_use before = from->use;
    fr_image_barrier_keeping(commands, from, FR_USE_COPY_FROM);
    fr_begin_writing(renderer->device, commands, to, FR_USE_COPY_TO, to->levels > 1 || to->layers > 1,
                     renderer->frame_number);
    const VkImageSubresourceLayers first = {
        .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
        .mipLevel = 0,
        .baseArrayLayer = 0,
        .layerCount = 1,
    };
    const VkExtent3D size = {(uint32_t)to->width, (uint32_t)to->height, 1};
    if (from->samples > 1)
        vkCmdResolveImage(commands, from->handle, fr_layout_of(from->use), to->handle, fr_layout_of(to->use),
                          1,
                          &(VkImageResolve){.srcSubresource = first,
                                            .srcOffset = {0},
                                            .dstSubresource = first,
                                            .dstOffset = {0},
                                            .extent = size});
    else
        vkCmdCopyImage(commands, from->handle, fr_layout_of(from->use), to->handle, fr_layout_of(to->use), 1,
                       &(VkImageCopy){.srcSubresource = first,
                                      .srcOffset = {0},
                                      .dstSubresource = first,
                                      .dstOffset = {0},
                                      .extent = size});
    fr_image_barrier_keeping(commands, from, before);
    fr_rest_image(commands, to);
    fr_time_pass(renderer, "copy");
}
