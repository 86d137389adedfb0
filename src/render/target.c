// The images that a pass draws into.
#include "render/renderer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static fr_status settle(const fr_device_info *info, fr_target_desc *desc) {
    char offered[64] = "";
    if ((unsigned)desc->depth_format > FR_DEPTH_D16)
        return fr_fail(FR_ERROR_ARGUMENT, "a target's depth format must be an fr_depth_format");
    if (!info->depth_formats[desc->depth_format]) {
        for (int i = FR_DEPTH_D16; i >= 0; i--)
            if (info->depth_formats[i])
                snprintf(offered + strlen(offered), sizeof offered - strlen(offered), "%s%s",
                         *offered ? ", " : "", fr_depth_format_name((fr_depth_format)i));
        return fr_fail(FR_ERROR_UNSUPPORTED, "%s has no depth format %s; it has %s", info->name,
                       fr_depth_format_name(desc->depth_format), offered);
    }
    if (desc->distance) // depth is sampled at pixel centres
        desc->samples = 1;
    else if (desc->samples == 0)
        desc->samples = info->type != FR_DEVICE_CPU && info->sample_counts & 4 ? 4 : 1;
    if (desc->samples < 1 || desc->samples & (desc->samples - 1) ||
        !(info->sample_counts & (uint32_t)desc->samples)) {
        for (uint32_t count = 1; count <= 64; count *= 2)
            if (info->sample_counts & count)
                snprintf(offered + strlen(offered), sizeof offered - strlen(offered), "%s%u",
                         *offered ? ", " : "", count);
        return fr_fail(FR_ERROR_UNSUPPORTED, "%s cannot draw %d samples per pixel; it has %s", info->name,
                       desc->samples, offered);
    }
    return fr_ok();
}

static fr_status create_images(fr_target *target) {
    fr_device *device = target->renderer->device;
    const fr_target_desc *desc = &target->desc;
    const fr_attachment_formats formats = fr_target_formats(target);
    const VkImageUsageFlags readable = VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
                            transient = VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
    const VkImageUsageFlags color = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                            depth = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    FR_TRY(fr_image_create(device,
                           &(fr_image_desc){"colour target", desc->width, desc->height, formats.color,
                                            color | readable | VK_IMAGE_USAGE_SAMPLED_BIT},
                           &target->color));
    if (desc->samples > 1)
        FR_TRY(fr_image_create(device,
                               &(fr_image_desc){"multisampled target", desc->width, desc->height,
                                                formats.color, color | transient, desc->samples},
                               &target->multisampled));
    return fr_image_create(device,
                           &(fr_image_desc){"depth target", desc->width, desc->height, formats.depth,
                                            depth | (desc->distance ? readable : transient), desc->samples},
                           &target->depth);
}

static void destroy_images(fr_target *target) {
    fr_image_destroy(target->renderer->device, &target->color);
    fr_image_destroy(target->renderer->device, &target->multisampled);
    fr_image_destroy(target->renderer->device, &target->depth);
}

fr_status fr_target_change(fr_target *target, const fr_target_desc *desc) {
    fr_target fresh = {.renderer = target->renderer, .desc = *desc};
    FR_TRY(settle(&target->renderer->device->adapter.info, &fresh.desc));
    const fr_target_desc *a = &target->desc, *b = &fresh.desc;
    if (a->width == b->width && a->height == b->height && a->samples == b->samples &&
        a->depth_format == b->depth_format && a->distance == b->distance)
        return fr_ok();
    fr_status status = create_images(&fresh);
    if (status.code == FR_OK)
        status = fr_renderer_wait(target->renderer);
    destroy_images(status.code == FR_OK ? target : &fresh);
    if (status.code == FR_OK)
        *target = fresh;
    return status;
}

fr_status fr_target_create(fr_renderer *renderer, const fr_target_desc *desc, fr_target **target) {
    fr_target made = {.renderer = renderer};
    *target = NULL;
    FR_TRY(fr_target_change(&made, desc));
    *target = fr_duplicate(&made, sizeof made);
    if (!*target)
        destroy_images(&made);
    return *target ? fr_ok() : fr_out_of_memory();
}

void fr_target_destroy(fr_target *target) {
    if (!target)
        return;
    vkDeviceWaitIdle(target->renderer->device->vk.device);
    destroy_images(target);
    free(target);
}

fr_target_desc fr_target_describe(const fr_target *target) {
    return target->desc;
}

fr_attachment_formats fr_target_formats(const fr_target *target) {
    // Shaders, blending and the resolve all work in linear light; the sRGB format encodes, once.
    return (fr_attachment_formats){
        .color = target->desc.distance ? VK_FORMAT_R32_SFLOAT : VK_FORMAT_R8G8B8A8_SRGB,
        .depth = target->renderer->device->adapter.depth_formats[target->desc.depth_format],
        .samples = target->desc.samples,
    };
}
