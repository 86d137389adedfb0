// Makes the descriptor set that holds what a shader takes by name. It is written again only when more has
// changed than the values of a uniform block.
#include "pass/binder.h"

// Between passes an image can be brought into the use that is needed. Within one, it must be in it already.
fr_status fr_prepare_image(fr_binder *binder, const fr_resource *resource, fr_image *image, fr_sampling how,
                           VkDescriptorImageInfo *descriptor) {
    FR_TRY(fr_describe_image(binder->device, &binder->samplers, resource, image, how, descriptor));
    const fr_open_pass *pass = binder->pass;
    for (int i = 0; pass->open && i < pass->image_count; i++)
        if (pass->images[i].handle == image->handle)
            return fr_fail(FR_ERROR_ARGUMENT, "its image is an attachment of this pass; draw into another");
    if (!resource->read_only)
        fr_begin_writing(binder->device, binder->commands, image, FR_USE_STORAGE, true, binder->frame);
    else if (image->use != fr_resting_use(image) && pass->open)
        return fr_fail(FR_ERROR_ARGUMENT, "a barrier of your own left its image in another use");
    else if (image->use != fr_resting_use(image))
        fr_rest_image(binder->commands, image);
    return fr_ok();
}

fr_status fr_about_resource(const fr_program *program, const fr_resource *resource, fr_status status) {
    return status.code == FR_OK ? status
                                : fr_fail(status.code, "%s: `%s`: %s", program->name,
                                          fr_resource_name(resource), status.message);
}

static const fr_binding *binding_of(const fr_binder *binder, uint32_t resource) {
    const fr_program *program = binder->program;
    return fr_find_binding(&binder->names, program->memo.resource_names[resource], program->is_users);
}

static fr_status describe_images(fr_binder *binder, const fr_resource *resource, const fr_binding *binding,
                                 VkDescriptorImageInfo *descriptors) {
    uint32_t count = 1;
    if (binding && binding->kind == FR_BOUND_MAP) {
        if (resource->type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE ||
            resource->view_type != VK_IMAGE_VIEW_TYPE_2D || resource->numbers != FR_FLOATS ||
            resource->multisampled || resource->compares)
            return fr_fail(FR_ERROR_ARGUMENT, "a scene's map is read by a sampler2D");
        descriptors[0] = binding->map;
    } else if (binding && binding->kind == FR_BOUND_IMAGE) {
        count = binding->image_count;
        if (count > resource->count)
            return fr_fail(FR_ERROR_ARGUMENT, "it is declared with %u images, and %u are bound",
                           resource->count, count);
        for (uint32_t i = 0; i < count; i++)
            FR_TRY(
                fr_prepare_image(binder, resource, &binding->image[i], binding->sampling, &descriptors[i]));
    } else {
        return fr_fail(FR_ERROR_ARGUMENT, "no image is bound to that name in this frame; call fr_bind_image");
    }
    for (uint32_t i = count; i < resource->count; i++)
        descriptors[i] = descriptors[0];
    return fr_ok();
}

static fr_status describe_sampler(fr_binder *binder, const fr_resource *resource, const fr_binding *binding,
                                  VkDescriptorImageInfo *descriptor) {
    const fr_shader_interface *reflection = &binder->program->reflection;
    const fr_binding *partners[FR_MAX_PARTNERS] = {0};
    for (uint32_t k = 0; k < resource->partner_count; k++)
        for (uint32_t i = 0; i < reflection->resource_count; i++)
            if (reflection->resources[i].set == FR_SET_OWN &&
                reflection->resources[i].binding == resource->partners[k])
                partners[k] = binding_of(binder, i);
    *descriptor = (VkDescriptorImageInfo){0};
    return fr_describe_sampler(binder->device, &binder->samplers, resource, binding, partners,
                               &descriptor->sampler);
}

// What one write points to, apart from its images.
typedef struct write_details {
    VkDescriptorBufferInfo buffer;
    VkWriteDescriptorSetAccelerationStructureKHR acceleration;
} write_details;

static fr_status describe(fr_binder *binder, const fr_resource *resource, const fr_binding *binding,
                          VkDescriptorImageInfo *images, write_details *details) {
    if (fr_is_block(resource))
        return fr_describe_buffer(binder->device, resource, binding, &details->buffer);
    if (resource->type == VK_DESCRIPTOR_TYPE_SAMPLER)
        return describe_sampler(binder, resource, binding, images);
    if (resource->type != VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR)
        return describe_images(binder, resource, binding, images);
    if (!binding || binding->kind != FR_BOUND_ACCELERATION)
        return fr_fail(FR_ERROR_ARGUMENT,
                       "no structure is bound to that name in this frame; call fr_bind_acceleration");
    details->acceleration = (VkWriteDescriptorSetAccelerationStructureKHR){
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_ACCELERATION_STRUCTURE_KHR,
        .accelerationStructureCount = 1,
        .pAccelerationStructures = &binding->acceleration,
    };
    return fr_ok();
}

static void note_writes(fr_binder *binder, const fr_resource *resource, const fr_binding *binding) {
    if (resource->read_only || !binding)
        return;
    binder->pass->wrote_buffers = true;
    if (!fr_is_block(resource)) {
        binder->writes.images = true;
        return;
    }
    binder->writes.buffer_usage |= binding->buffer_usage;
    binder->writes.mapped |= binding->buffer_is_mapped;
}

static fr_status write_set(fr_binder *binder) {
    const fr_program *program = binder->program;
    fr_program_memo *memo = &binder->program->memo;
    VkWriteDescriptorSet writes[FR_MAX_RESOURCES];
    write_details details[FR_MAX_RESOURCES];
    if (!FR_RESERVE(binder->images, program->own_descriptors))
        return fr_out_of_memory();
    VkDescriptorImageInfo *images = binder->images.items;
    uint32_t count = 0;
    uint32_t dynamic_count = 0;
    binder->writes = (fr_dispatch_writes){0};
    for (uint32_t i = 0; i < program->reflection.resource_count; i++) {
        const fr_resource *resource = &program->reflection.resources[i];
        if (resource->set != FR_SET_OWN)
            continue;
        const fr_binding *binding = binding_of(binder, i);
        FR_TRY(
            fr_about_resource(program, resource, describe(binder, resource, binding, images, &details[i])));
        note_writes(binder, resource, binding);
        memo->stamps[i] = binding ? binding->stamp : 0;
        if (resource->dynamic) {
            memo->blocks[dynamic_count++] = details[i].buffer;
            details[i].buffer.offset = 0;
        }
        writes[count++] = (VkWriteDescriptorSet){
            .pNext = resource->type == VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR
                         ? &details[i].acceleration
                         : NULL,
            .dstBinding = resource->binding,
            .descriptorCount = resource->count,
            .descriptorType = fr_descriptor_type(resource),
            .pImageInfo = images,
            .pBufferInfo = &details[i].buffer,
        };
        images += resource->count;
    }
    FR_TRY(fr_arena_write_set(binder->device, binder->arena, program->own_set, writes, count, &memo->set));
    memo->epoch = binder->epoch;
    memo->checked_at = binder->names.clock;
    return fr_ok();
}

typedef enum change { NOTHING, ONLY_OFFSETS, MORE } change;

// Takes the new offsets of dynamic blocks into the memo.
static change find_change(const fr_binder *binder) {
    const fr_shader_interface *reflection = &binder->program->reflection;
    fr_program_memo *memo = &binder->program->memo;
    VkDescriptorBufferInfo *next_block = memo->blocks;
    change found = NOTHING;
    for (uint32_t i = 0; i < reflection->resource_count; i++) {
        if (reflection->resources[i].set != FR_SET_OWN)
            continue;
        VkDescriptorBufferInfo *block = reflection->resources[i].dynamic ? next_block++ : NULL;
        const fr_binding *binding = binding_of(binder, i);
        if ((binding ? binding->stamp : 0) == memo->stamps[i])
            continue;
        if (!block || !binding || binding->buffer.buffer != block->buffer ||
            binding->buffer.range != block->range)
            return MORE;
        block->offset = binding->buffer.offset;
        memo->stamps[i] = binding->stamp;
        found = ONLY_OFFSETS;
    }
    return found;
}

static void bind_set(const fr_binder *binder) {
    const fr_program *program = binder->program;
    uint32_t offsets[FR_MAX_DYNAMIC_BLOCKS];
    for (uint32_t i = 0; i < program->dynamic_blocks; i++)
        offsets[i] = (uint32_t)program->memo.blocks[i].offset;
    vkCmdBindDescriptorSets(binder->commands, fr_bind_point(program), program->layout, FR_SET_OWN, 1,
                            &program->memo.set, program->dynamic_blocks, offsets);
}

bool fr_reuse_own_set(fr_binder *binder, bool is_bound) {
    fr_program_memo *memo = &binder->program->memo;
    if (!binder->program->own_set)
        return true;
    if (memo->epoch != binder->epoch)
        return false;
    const change found = binder->names.resources_changed > memo->checked_at ? find_change(binder) : NOTHING;
    if (found == MORE)
        return false;
    memo->checked_at = binder->names.clock;
    if (found == ONLY_OFFSETS || !is_bound)
        bind_set(binder);
    return true;
}

fr_status fr_bind_own_set(fr_binder *binder) {
    FR_TRY(write_set(binder));
    bind_set(binder);
    return fr_ok();
}

fr_status fr_fit_unsized_arrays(const fr_binder *binder, fr_program *program) {
    for (uint32_t i = 0; i < program->reflection.resource_count; i++) {
        fr_resource *resource = &program->reflection.resources[i];
        const fr_binding *binding =
            fr_find_binding(&binder->names, program->memo.resource_names[i], program->is_users);
        if (resource->unsized && binding && binding->image_count > resource->count)
            FR_TRY(fr_widen_array(binder->device, program, resource, binding->image_count));
    }
    return fr_ok();
}
