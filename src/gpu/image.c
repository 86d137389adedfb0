// Makes images, their memory and their views.
#include "gpu/image.h"

#include <stdlib.h>
#include <string.h>

// A list of the views that were made on demand.
struct fr_image_views {
    struct fr_image_views *next;
    fr_image_part part;
    VkImageView view;
};

static VkImageViewType view_type_of(const fr_image *image) {
    if (image->depth)
        return VK_IMAGE_VIEW_TYPE_3D;
    if (image->cube)
        return VK_IMAGE_VIEW_TYPE_CUBE;
    return image->layers > 1 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
}

static VkImageType type_of(const fr_image *image) {
    return image->depth ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
}

static fr_image_part whole_of(const fr_image *image) {
    return (fr_image_part){
        .type = view_type_of(image),
        .format = image->format,
        .range = {.aspectMask =
                      fr_format_aspects(image->format) & ~(VkImageAspectFlags)VK_IMAGE_ASPECT_STENCIL_BIT,
                  .levelCount = (uint32_t)image->levels,
                  .layerCount = (uint32_t)FR_MAX(image->layers, 1)},
    };
}

static fr_status create_view(const fr_device *device, const fr_image *image, fr_image_part part,
                             const char *name, VkImageView *view) {
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->handle,
        .viewType = part.type,
        .format = part.format,
        .subresourceRange = part.range,
    };
    FR_CREATE(device, vkCreateImageView, &info, *view, IMAGE_VIEW, name);
    return fr_ok();
}

fr_status fr_image_create_view(const fr_device *device, fr_image *image, const char *name) {
    return create_view(device, image, whole_of(image), name, &image->view);
}

fr_status fr_get_view(const fr_device *device, fr_image *image, fr_image_part part, VkImageView *view) {
    const fr_image_part whole = whole_of(image);
    *view = memcmp(&part, &whole, sizeof part) == 0 ? image->view : VK_NULL_HANDLE;
    for (const struct fr_image_views *made = image->other_views; made && !*view; made = made->next)
        if (memcmp(&part, &made->part, sizeof part) == 0)
            *view = made->view;
    if (*view)
        return fr_ok();
    FR_TRY(create_view(device, image, part, "part of an image", view));
    struct fr_image_views *added = fr_duplicate(
        &(struct fr_image_views){.next = image->other_views, .part = part, .view = *view}, sizeof *added);
    if (!added) {
        FR_RETIRE(device, IMAGE_VIEW, *view);
        return fr_out_of_memory();
    }
    image->other_views = added;
    return fr_ok();
}

static VkImageUsageFlags usage_for(const fr_device *device, const fr_image_desc *desc) {
    VkImageUsageFlags usage = desc->usage;
    if (!usage) {
        const VkFormatFeatureFlags can = desc->depth ? 0 : fr_format_features(device, desc->format);
        usage = VK_IMAGE_USAGE_SAMPLED_BIT;
        if (desc->samples <= 1)
            usage |= VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
        if (can & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT)
            usage |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
        if (can & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT)
            usage |= VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    }
    if (desc->texels)
        usage |= VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    return usage | (desc->storage ? VK_IMAGE_USAGE_STORAGE_BIT : 0);
}

// With the defaults filled in, and no handles.
static fr_image image_for(const fr_device *device, const fr_image_desc *desc) {
    return (fr_image){
        .format = desc->format,
        .width = desc->width,
        .height = desc->height,
        .depth = desc->depth,
        .levels = FR_MAX(desc->levels, 1),
        .layers = FR_MAX(desc->layers, desc->cube ? 6 : 1),
        .samples = FR_MAX(desc->samples, 1),
        .cube = desc->cube,
        .usage = usage_for(device, desc),
    };
}

bool fr_image_matches(const fr_device *device, const fr_image *image, const fr_image_desc *desc) {
    const fr_image wanted = image_for(device, desc);
    return image->handle && image->format == wanted.format && image->width == wanted.width &&
           image->height == wanted.height && image->depth == wanted.depth && image->levels == wanted.levels &&
           image->layers == wanted.layers && image->samples == wanted.samples && image->cube == wanted.cube &&
           image->usage == wanted.usage;
}

static fr_status check_image(const fr_device *device, const fr_image *image, VkImageCreateFlags flags) {
    const int largest = device->adapter.info.max_image_size;
    const int longer = FR_MAX(FR_MAX(image->width, image->height), image->depth);
    if (FR_MIN(image->width, image->height) < 1 || longer > largest)
        return fr_fail(FR_ERROR_LIMIT,
                       "an image of %dx%d is past this device's limit; each side must be 1 to %d",
                       image->width, image->height, largest);
    if (image->format == VK_FORMAT_UNDEFINED)
        return fr_fail(FR_ERROR_ARGUMENT, "an image needs a format");
    if (image->levels > 31 || longer >> (image->levels - 1) == 0 || (image->samples > 1 && image->levels > 1))
        return fr_fail(FR_ERROR_ARGUMENT, "an image of %dx%d with %d samples cannot have %d levels",
                       image->width, image->height, image->samples, image->levels);
    if (image->cube && (image->width != image->height || image->layers != 6))
        return fr_fail(FR_ERROR_ARGUMENT, "a cube has six square faces");
    const VkImageUsageFlags attachment =
        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    if (image->depth < 0 ||
        (image->depth && (image->layers > 1 || image->samples > 1 || image->usage & attachment)))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "a 3D image has a depth above 0, one layer and one sample, and is no attachment");
    if (fr_block_size(image->format) && !device->adapter.features.vulkan10.textureCompressionBC)
        return fr_lacks("textureCompressionBC");
    VkImageFormatProperties limits;
    if (vkGetPhysicalDeviceImageFormatProperties(device->vk.physical, image->format, type_of(image),
                                                 VK_IMAGE_TILING_OPTIMAL, image->usage, flags,
                                                 &limits) != VK_SUCCESS)
        return fr_fail(FR_ERROR_UNSUPPORTED, "this device has no images of VkFormat %d for the usage 0x%x",
                       image->format, image->usage);
    if (image->samples & (image->samples - 1) || !(limits.sampleCounts & (uint32_t)image->samples) ||
        (uint32_t)image->layers > limits.maxArrayLayers || (uint32_t)longer > limits.maxExtent.width)
        return fr_fail(
            FR_ERROR_UNSUPPORTED,
            "this device has no such image of VkFormat %d with %d samples, %d layers and a side of %d",
            image->format, image->samples, image->layers, longer);
    return fr_ok();
}

static fr_status create_handle(fr_device *device, const fr_image_desc *desc, fr_image *image,
                               VkMemoryRequirements *needs) {
    // An sRGB attachment can also be drawn into unencoded. Naming both formats lets a GPU keep it compressed.
    const VkFormat formats[] = {image->format, fr_format_without_srgb(image->format)};
    const bool two_formats = formats[0] != formats[1] && image->usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    const VkImageFormatListCreateInfo format_list = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
        .viewFormatCount = 2,
        .pViewFormats = formats,
    };
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = image->cube ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0,
        .imageType = type_of(image),
        .format = image->format,
        .extent = {(uint32_t)image->width, (uint32_t)image->height, (uint32_t)FR_MAX(image->depth, 1)},
        .mipLevels = (uint32_t)image->levels,
        .arrayLayers = (uint32_t)image->layers,
        .samples = (VkSampleCountFlagBits)image->samples,
        .usage = image->usage,
    };
    if (two_formats) {
        info.pNext = &format_list;
        info.flags |= VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    }
    FR_TRY(check_image(device, image, info.flags));
    FR_CREATE(device, vkCreateImage, &info, image->handle, IMAGE, desc->name);
    vkGetImageMemoryRequirements(device->vk.device, image->handle, needs);
    return fr_ok();
}

static fr_status bind_memory(const fr_device *device, fr_image *image, const char *name,
                             VkDeviceMemory memory, VkDeviceSize offset) {
    FR_VK(vkBindImageMemory(device->vk.device, image->handle, memory, offset), "bind an image's memory");
    return fr_image_create_view(device, image, name);
}

static fr_status build_alone(fr_device *device, const fr_image_desc *desc, fr_image *image) {
    VkMemoryRequirements needs = {0};
    VkMemoryPropertyFlags flags;
    FR_TRY(create_handle(device, desc, image, &needs));
    FR_TRY(fr_allocate(device, needs, FR_MEMORY_DEVICE, desc->name, &image->memory, &flags));
    return bind_memory(device, image, desc->name, image->memory, 0);
}

fr_status fr_empty_image_create(fr_device *device, const fr_image_desc *desc, fr_image *image) {
    *image = image_for(device, desc);
    const fr_status status = build_alone(device, desc, image);
    if (status.code != FR_OK)
        fr_image_destroy(device, image);
    return status;
}

static fr_status grow_pool(const fr_device *device, fr_image_pool *pool, VkMemoryRequirements needs) {
    uint32_t block;
    if (!FR_RESERVE(pool->blocks, 1))
        return fr_out_of_memory();
    FR_TRY(fr_add_block(&pool->books, needs.size, needs.memoryTypeBits, &block));
    pool->blocks.count = pool->books.blocks.count;
    needs.size = pool->books.blocks.items[block].size;
    VkMemoryPropertyFlags flags;
    const fr_status status =
        fr_allocate(device, needs, FR_MEMORY_DEVICE, "texture memory", &pool->blocks.items[block], &flags);
    if (status.code != FR_OK)
        fr_remove_block(&pool->books, block);
    return status;
}

static fr_status build_in_pool(fr_device *device, fr_image_pool *pool, const fr_image_desc *desc,
                               fr_pooled_image *pooled) {
    VkMemoryRequirements needs = {0};
    FR_TRY(create_handle(device, desc, &pooled->image, &needs));
    while (!fr_take_range(device, &pool->books, needs, &pooled->range))
        FR_TRY(grow_pool(device, pool, needs));
    return bind_memory(device, &pooled->image, desc->name, pool->blocks.items[pooled->range.block],
                       pooled->range.offset);
}

fr_status fr_pooled_image_create(fr_device *device, fr_image_pool *pool, const fr_image_desc *desc,
                                 fr_pooled_image *pooled) {
    *pooled = (fr_pooled_image){.image = image_for(device, desc)};
    const fr_status status = build_in_pool(device, pool, desc, pooled);
    if (status.code != FR_OK)
        fr_pooled_image_destroy(device, pool, pooled);
    return status;
}

void fr_pooled_image_destroy(const fr_device *device, fr_image_pool *pool, fr_pooled_image *pooled) {
    fr_image_destroy(device, &pooled->image);
    if (fr_release_range(device, &pool->books, pooled->range)) {
        FR_RETIRE(device, DEVICE_MEMORY, pool->blocks.items[pooled->range.block]);
        pool->blocks.items[pooled->range.block] = VK_NULL_HANDLE;
    }
    pooled->range = (fr_block_range){0};
}

void fr_image_destroy(const fr_device *device, fr_image *image) {
    if (!image)
        return;
    const bool open = fr_device_is_open(device);
    while (image->other_views) {
        struct fr_image_views *made = image->other_views;
        image->other_views = made->next;
        if (open)
            FR_RETIRE(device, IMAGE_VIEW, made->view);
        free(made);
    }
    if (open) {
        FR_RETIRE(device, IMAGE_VIEW, image->view);
        FR_RETIRE(device, IMAGE, image->handle);
        FR_RETIRE(device, DEVICE_MEMORY, image->memory);
    }
    *image = (fr_image){0};
}

void fr_image_pool_destroy(const fr_device *device, fr_image_pool *pool) {
    for (size_t i = 0; i < pool->blocks.count; i++)
        FR_RETIRE(device, DEVICE_MEMORY, pool->blocks.items[i]);
    fr_suballocator_destroy(&pool->books);
    free(pool->blocks.items);
    *pool = (fr_image_pool){0};
}
