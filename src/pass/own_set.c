// Makes the descriptor set that holds what a shader takes by name. It is written again only when more has
// changed than the values of a uniform block.
#include "pass/binder.h"

// Between passes an image can be brought into the use that is needed. Within one, it must be in it already.
fr_status fr_prepare_image(fr_binder *binder, const fr_resource *resource, const fr_binding *binding,
                           VkDescriptorImageInfo *descriptor) {
    if (binding && binding->kind == FR_BOUND_MAP) {
        *descriptor = binding->map;
        const bool plain = resource->type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER &&
                           resource->view_type == VK_IMAGE_VIEW_TYPE_2D && resource->numbers == FR_FLOATS &&
                           !resource->multisampled && !resource->compares;
        return plain ? fr_ok() : fr_fail(FR_ERROR_ARGUMENT, "a scene's map is read by a sampler2D");
    }
    FR_TRY(fr_describe_image(binder->device, &binder->samplers, resource, binding, descriptor));
    const fr_open_pass *pass = binder->pass;
    fr_image *image = binding->image; // NOLINT(clang-analyzer-core.NullDereference): it was described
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

static void note_writes(fr_binder *binder, const fr_resource *resource, const fr_binding *binding) {
    if (resource->read_only)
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
    VkDescriptorImageInfo images[FR_MAX_RESOURCES];
    VkDescriptorBufferInfo buffers[FR_MAX_RESOURCES];
    uint32_t count = 0;
    uint32_t dynamic_count = 0;
    binder->writes = (fr_dispatch_writes){0};
    for (uint32_t i = 0; i < program->reflection.resource_count; i++) {
        const fr_resource *resource = &program->reflection.resources[i];
        if (resource->set != FR_SET_OWN)
            continue;
        const fr_binding *binding = binding_of(binder, i);
        FR_TRY(fr_about_resource(program, resource,
                                 fr_is_block(resource)
                                     ? fr_describe_buffer(binder->device, resource, binding, &buffers[i])
                                     : fr_prepare_image(binder, resource, binding, &images[i])));
        note_writes(binder, resource, binding);
        memo->stamps[i] = binding ? binding->stamp : 0;
        if (resource->dynamic) {
            memo->blocks[dynamic_count++] = buffers[i];
            buffers[i].offset = 0;
        }
        writes[count++] = (VkWriteDescriptorSet){
            .dstBinding = resource->binding,
            .descriptorCount = 1,
            .descriptorType = fr_descriptor_type(resource),
            .pImageInfo = &images[i],
            .pBufferInfo = &buffers[i],
        };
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
