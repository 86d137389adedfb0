// A target: the images of an ordinary pass, made and resized together.
#include "pass/renderer.h"

#include <frusta/shorthands.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static fr_status fill_in_defaults(const fr_device_info *info, fr_target_desc *desc) {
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
    const bool keeps_depth = desc->keep_depth || desc->distance;
    // What no later pass reads need never leave a tiled GPU's own memory.
    const VkImageUsageFlags transient_color =
        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
    const VkImageUsageFlags transient_depth =
        VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
    const int width = desc->width, height = desc->height;
    FR_TRY(fr_image_create(
        device,
        &(fr_image_desc){.name = "colour target", .width = width, .height = height, .format = formats.color},
        &target->color));
    if (keeps_depth || desc->samples == 1)
        FR_TRY(fr_image_create(device,
                               &(fr_image_desc){.name = "depth target",
                                                .width = width,
                                                .height = height,
                                                .format = formats.depth,
                                                .usage = keeps_depth ? 0 : transient_depth},
                               &target->depth));
    if (desc->samples == 1)
        return fr_ok();
    const fr_image_desc multisampled_colour_desc = {
        .name = "multisampled colour",
        .width = width,
        .height = height,
        .format = formats.color,
        .usage = transient_color,
        .samples = desc->samples,
    };
    FR_TRY(fr_image_create(device, &multisampled_colour_desc, &target->multisampled_color));
    const fr_image_desc multisampled_depth_desc = {
        .name = "multisampled depth",
        .width = width,
        .height = height,
        .format = formats.depth,
        .usage = transient_depth,
        .samples = desc->samples,
    };
    return fr_image_create(device, &multisampled_depth_desc, &target->multisampled_depth);
}

static void destroy_images(fr_target *target) {
    fr_image *images[] = {&target->color, &target->depth, &target->multisampled_color,
                          &target->multisampled_depth};
    for (size_t i = 0; i < FR_COUNT(images); i++)
        fr_image_destroy(target->renderer->device, images[i]);
}

static bool keeps(const fr_pass *pass, const fr_image *image) {
    for (int i = 0; i < FR_MAX_COLORS; i++)
        if (pass->colors[i].image == image)
            return !pass->colors[i].discard;
    return pass->depth.image == image && !pass->depth.discard;
}

// It has held nothing between passes so far, so nothing is lost.
static fr_status make_lasting(fr_device *device, fr_image *image) {
    const fr_image_desc desc = {
        .name = "kept attachment",
        .width = image->width,
        .height = image->height,
        .format = image->format,
        .usage = image->usage & ~(VkImageUsageFlags)VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT,
        .samples = image->samples,
    };
    return fr_image_change(device, &desc, image);
}

fr_status fr_back_kept_attachments(fr_renderer *renderer, const fr_pass *pass) {
    for (fr_dependent *link = renderer->targets; pass && link; link = link->next) {
        fr_target *target = (fr_target *)link;
        fr_image *images[] = {&target->depth, &target->multisampled_color, &target->multisampled_depth};
        for (size_t i = 0; i < FR_COUNT(images); i++)
            if (images[i]->usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT && keeps(pass, images[i]))
                FR_TRY(make_lasting(renderer->device, images[i]));
    }
    return fr_ok();
}

fr_status fr_check_target(const fr_target *target) {
    return target && target->renderer
               ? fr_ok()
               : fr_fail(FR_ERROR_ARGUMENT, "the target is NULL, or its renderer has been destroyed");
}

fr_status fr_target_change(fr_target *target, const fr_target_desc *desc) {
    FR_TRY(fr_check_target(target));
    FR_NOT_NULL(desc);
    fr_target fresh = {.dependent = target->dependent, .renderer = target->renderer, .desc = *desc};
    FR_TRY(fill_in_defaults(&target->renderer->device->adapter.info, &fresh.desc));
    const fr_target_desc *a = &target->desc, *b = &fresh.desc;
    if (a->width == b->width && a->height == b->height && a->samples == b->samples &&
        a->depth_format == b->depth_format && a->distance == b->distance && a->keep_depth == b->keep_depth)
        return fr_ok();
    FR_TRY(fr_renderer_wait(target->renderer)); // so that the old images go at once
    const fr_status status = create_images(&fresh);
    destroy_images(status.code == FR_OK ? target : &fresh);
    if (status.code == FR_OK)
        *target = fresh;
    return status;
}

static void release_target(void *object) {
    destroy_images(object);
    ((fr_target *)object)->renderer = NULL;
}

fr_status fr_target_create(fr_renderer *renderer, const fr_target_desc *desc, fr_target **target) {
    FR_NOT_NULL(target);
    *target = NULL;
    FR_NOT_NULL(desc);
    FR_TRY(fr_check_renderer(renderer));
    fr_target *made = fr_duplicate(&(fr_target){.renderer = renderer}, sizeof *made);
    if (!made)
        return fr_out_of_memory();
    fr_depend(&renderer->targets, &made->dependent, release_target);
    const fr_status status = fr_target_change(made, desc);
    if (status.code == FR_OK)
        *target = made;
    else
        fr_target_destroy(made);
    return status;
}

void fr_target_destroy(fr_target *target) {
    if (target && target->renderer) // a program may count on this before it destroys pipelines of its own
        fr_renderer_wait(target->renderer);
    if (target)
        fr_release(&target->dependent);
    free(target);
}

fr_target_desc fr_target_describe(const fr_target *target) {
    return target ? target->desc : (fr_target_desc){0};
}

fr_attachment_formats fr_target_formats(const fr_target *target) {
    if (!target || !target->renderer)
        return (fr_attachment_formats){0};
    // Shaders, blending and the resolve all work in linear light; the sRGB format encodes, once.
    return (fr_attachment_formats){
        .color = target->desc.distance ? VK_FORMAT_R32_SFLOAT : VK_FORMAT_R8G8B8A8_SRGB,
        .depth = fr_device_depth_format(target->renderer->device, target->desc.depth_format),
        .samples = target->desc.samples,
    };
}

fr_image *fr_target_color(fr_target *target) {
    return target && target->renderer ? &target->color : NULL;
}

fr_image *fr_target_depth(fr_target *target) {
    return target && target->renderer && (target->desc.keep_depth || target->desc.distance) ? &target->depth
                                                                                            : NULL;
}

fr_pass fr_target_pass(fr_target *target, fr_color background, double clear_depth) {
    if (!fr_target_color(target))
        return (fr_pass){0};
    fr_pass pass = {
        .name = target->desc.distance ? "distance pass" : "colour pass",
        .colors = {{.image = &target->color}},
        .depth = {.image = &target->depth, .discard = !fr_target_depth(target)},
        .distance = target->desc.distance,
    };
    if (target->desc.samples > 1) {
        pass.colors[0] =
            (fr_attachment){.image = &target->multisampled_color, .discard = true, .resolve = &target->color};
        pass.depth = (fr_attachment){
            .image = &target->multisampled_depth,
            .discard = true,
            .resolve = fr_target_depth(target),
        };
    }
    const float channels[] = {background.r, background.g, background.b};
    for (int i = 0; i < 4 && !target->desc.distance; i++) // premultiplied, like all that is drawn over it
        pass.colors[0].clear[i] = background.a * (i < 3 ? (float)fr_srgb_to_linear(channels[i]) : 1);
    pass.depth.clear[0] = target->clear_depth = clear_depth;
    return pass;
}

fr_pass fr_target_ui_pass(fr_target *target) {
    return (fr_pass){
        .name = "interface pass",
        .colors = {{.image = fr_target_color(target), .load = FR_LOAD_KEEP}},
        .encoded = true,
    };
}

void fr_begin_pass(fr_renderer *renderer, fr_target *target, fr_color background, double clear_depth) {
    const fr_pass pass = fr_target_pass(target, background, clear_depth);
    fr_begin_pass_with(renderer, &pass);
}
