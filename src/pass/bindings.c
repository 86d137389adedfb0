// Matches bound images and buffers with a shader's declarations. Each way to get that wrong has its message.
#include "pass/bindings.h"

static fr_status choose_part(const fr_resource *resource, const fr_image *image, fr_sampling how,
                             fr_image_part *part) {
    const bool storage = resource->type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    const bool one_level = how.one_level || storage;
    const bool one_layer = resource->view_type == VK_IMAGE_VIEW_TYPE_2D;
    const VkImageAspectFlags aspects = fr_format_aspects(image->format);
    const bool stencil = aspects & VK_IMAGE_ASPECT_STENCIL_BIT && resource->numbers == FR_UNSIGNED;
    const VkImageUsageFlags needed = storage ? VK_IMAGE_USAGE_STORAGE_BIT : VK_IMAGE_USAGE_SAMPLED_BIT;
    if (!(image->usage & needed))
        return fr_fail(FR_ERROR_ARGUMENT, "its image was not made for %s",
                       storage ? "`storage`" : "sampling");
    if (!stencil && resource->numbers != fr_format_numbers(image->format))
        return fr_fail(FR_ERROR_ARGUMENT, "it is declared with %s, but its image holds %s",
                       fr_number_kind_name(resource->numbers),
                       fr_number_kind_name(fr_format_numbers(image->format)));
    if (resource->multisampled != (image->samples > 1))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "its image has %d samples; a multisampled one, and no other, is read by a sampler2DMS",
                       image->samples);
    if ((resource->view_type == VK_IMAGE_VIEW_TYPE_CUBE && !image->cube) ||
        (resource->compares && !(aspects & VK_IMAGE_ASPECT_DEPTH_BIT)))
        return fr_fail(FR_ERROR_ARGUMENT, "its image is not a %s image",
                       resource->compares ? "depth" : "cube");
    if ((resource->view_type == VK_IMAGE_VIEW_TYPE_3D) != (image->depth > 0))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "its image has a depth of %d; a 3D one, and no other, is declared as 3D",
                       image->depth);
    if (how.layer < 0 || how.layer >= image->layers || how.level < 0 || how.level >= image->levels)
        return fr_fail(FR_ERROR_ARGUMENT, "its image has no layer %d at level %d", how.layer, how.level);
    *part = (fr_image_part){
        .type = resource->view_type,
        .format = image->format,
        .range = {.aspectMask = stencil ? VK_IMAGE_ASPECT_STENCIL_BIT
                                        : aspects & ~(VkImageAspectFlags)VK_IMAGE_ASPECT_STENCIL_BIT,
                  .baseMipLevel = one_level ? (uint32_t)how.level : 0,
                  .levelCount = one_level ? 1 : (uint32_t)image->levels,
                  .baseArrayLayer = one_layer ? (uint32_t)how.layer : 0,
                  .layerCount = one_layer ? 1 : (uint32_t)image->layers},
    };
    return fr_ok();
}

// A mean of depths lies on no surface, so depth is filtered only after it has been compared. That needs no
// feature of the format.
static bool can_filter(const fr_device *device, const fr_resource *resource, const fr_image *image) {
    const bool is_color = fr_format_aspects(image->format) == VK_IMAGE_ASPECT_COLOR_BIT;
    return resource->compares || (is_color && fr_format_features(device, image->format) &
                                                  VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT);
}

static fr_sampler_key sampler_for(const fr_resource *resource, fr_sampling how, bool has_levels) {
    const bool filtered = !how.nearest;
    const VkCompareOp compare =
        how.compare == FR_COMPARE_GREATER ? VK_COMPARE_OP_GREATER_OR_EQUAL : VK_COMPARE_OP_LESS_OR_EQUAL;
    const VkSamplerAddressMode wrap =
        how.repeat ? VK_SAMPLER_ADDRESS_MODE_REPEAT : VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    return (fr_sampler_key){
        .wrap_u = wrap,
        .wrap_v = wrap,
        .mipmap = filtered && has_levels ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .magnify_nearest = !filtered,
        .minify_nearest = !filtered,
        .compare = resource->compares ? compare : VK_COMPARE_OP_NEVER,
    };
}

fr_status fr_describe_image(const fr_device *device, fr_samplers *samplers, const fr_resource *resource,
                            fr_image *image, fr_sampling how, VkDescriptorImageInfo *descriptor) {
    if (!image->handle)
        return fr_fail(FR_ERROR_ARGUMENT, "its image has been destroyed, or was never made");
    fr_image_part part = {0};
    FR_TRY(choose_part(resource, image, how, &part));
    if (resource->read_only && !fr_image_has_content(device, image))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "its image holds nothing: it is new or discarded, or its frame failed");
    *descriptor = (VkDescriptorImageInfo){.imageLayout = fr_layout_of(fr_resting_use(image))};
    if (resource->type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER) {
        how.nearest |= !can_filter(device, resource, image);
        FR_TRY(fr_get_sampler(device, samplers, sampler_for(resource, how, image->levels > 1),
                              &descriptor->sampler));
    }
    return fr_get_view(device, image, part, &descriptor->imageView);
}

fr_status fr_describe_sampler(const fr_device *device, fr_samplers *samplers, const fr_resource *resource,
                              const fr_binding *binding, const fr_binding *const *partners,
                              VkSampler *sampler) {
    if (binding && binding->kind != FR_BOUND_SAMPLER)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "it is a sampler, and something else is bound to that name; call fr_bind_sampler");
    const fr_binding *model = binding ? binding : partners[0];
    if (model && model->kind == FR_BOUND_MAP) {
        *sampler = model->map.sampler;
        return fr_ok();
    }
    fr_sampling how = model ? model->sampling : (fr_sampling){0};
    for (uint32_t i = 0; i < resource->partner_count; i++)
        for (uint32_t k = 0; partners[i] && k < partners[i]->image_count; k++)
            how.nearest |= !can_filter(device, resource, &partners[i]->image[k]);
    return fr_get_sampler(device, samplers, sampler_for(resource, how, true), sampler);
}

fr_status fr_describe_buffer(const fr_device *device, const fr_resource *resource, const fr_binding *binding,
                             VkDescriptorBufferInfo *descriptor) {
    if (!binding || (binding->kind != FR_BOUND_BUFFER && binding->kind != FR_BOUND_VALUES))
        return fr_fail(FR_ERROR_ARGUMENT,
                       "nothing is bound to that name in this frame; call fr_bind_buffer or fr_bind_values");
    const bool uniform = resource->type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    const VkPhysicalDeviceLimits *limits = &device->adapter.limits;
    const VkDeviceSize largest = uniform ? limits->maxUniformBufferRange : limits->maxStorageBufferRange;
    *descriptor = binding->buffer;
    const VkBufferUsageFlags needed =
        uniform ? VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT : VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
    if (!(binding->buffer_usage & needed))
        return fr_fail(FR_ERROR_ARGUMENT, "its buffer was not made for %s", uniform ? "uniforms" : "storage");
    if (descriptor->range < resource->size)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "it takes %u bytes, and %llu are bound; a vec3 is aligned like a vec4", resource->size,
                       (unsigned long long)descriptor->range);
    if (uniform && resource->size <= largest)
        descriptor->range = FR_MIN(descriptor->range, largest);
    if (descriptor->range > largest)
        return fr_fail(FR_ERROR_LIMIT, "its buffer is past this device's limit of %llu bytes",
                       (unsigned long long)largest);
    return fr_ok();
}
