// Makes the pipeline and the descriptor set that a draw needs, and binds them where they have changed.
#include "pass/binder.h"

#include <stdlib.h>

static VkPipelineBindPoint bind_point(const fr_program *program) {
    return program->compute.words ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS;
}

static fr_status bind_new_set(const fr_binder *binder, uint32_t index, VkDescriptorSetLayout layout,
                              VkWriteDescriptorSet *writes, uint32_t count) {
    VkDescriptorSet set;
    FR_TRY(fr_arena_write_set(binder->device, binder->arena, layout, writes, count, &set));
    vkCmdBindDescriptorSets(binder->commands, bind_point(binder->program), binder->program->layout, index, 1,
                            &set, 0, NULL);
    return fr_ok();
}

void fr_bind_dynamic_set(const fr_binder *binder, uint32_t index, VkDescriptorSet set, uint32_t offset) {
    vkCmdBindDescriptorSets(binder->commands, bind_point(binder->program), binder->program->layout, index, 1,
                            &set, 1, &offset);
}

fr_status fr_bind_maps(fr_binder *binder, VkDescriptorSetLayout layout,
                       const VkDescriptorImageInfo maps[FR_MAP_BINDINGS]) {
    VkWriteDescriptorSet writes[FR_MAP_BINDINGS];
    for (uint32_t i = 0; i < FR_MAP_BINDINGS; i++)
        writes[i] = (VkWriteDescriptorSet){
            .dstBinding = i,
            .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
            .pImageInfo = &maps[i],
        };
    return bind_new_set(binder, FR_SET_MAPS, layout, writes, FR_MAP_BINDINGS);
}

// Between passes an image can be brought into the use that is needed. Within one, it must be in it already.
static fr_status prepare_image(fr_binder *binder, const fr_resource *resource, const fr_binding *binding,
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

static fr_status about(const fr_program *program, const fr_resource *resource, fr_status status) {
    return status.code == FR_OK ? status
                                : fr_fail(status.code, "%s: `%s`: %s", program->name,
                                          fr_resource_name(resource), status.message);
}

fr_status fr_bind_one_map(fr_binder *binder, VkDescriptorSetLayout layout, fr_image *image, fr_sampling how) {
    const fr_resource sampler = {
        .name = "map",
        .type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        .read_only = true,
        .view_type = VK_IMAGE_VIEW_TYPE_2D,
        .numbers = FR_FLOATS,
    };
    if (!image)
        return fr_fail(FR_ERROR_ARGUMENT, "%s samples set 2, so its draw needs a `map`",
                       binder->program->name);
    VkDescriptorImageInfo maps[FR_MAP_BINDINGS];
    FR_TRY(about(binder->program, &sampler,
                 prepare_image(binder, &sampler, &(fr_binding){.image = image, .sampling = how}, &maps[0])));
    for (int i = 1; i < FR_MAP_BINDINGS; i++)
        maps[i] = maps[0];
    return fr_bind_maps(binder, layout, maps);
}

static fr_status bind_own_set(fr_binder *binder, const fr_program *program) {
    VkWriteDescriptorSet writes[FR_MAX_RESOURCES];
    VkDescriptorImageInfo images[FR_MAX_RESOURCES];
    VkDescriptorBufferInfo buffers[FR_MAX_RESOURCES];
    uint32_t count = 0;
    for (uint32_t i = 0; i < program->reflection.resource_count; i++) {
        const fr_resource *resource = &program->reflection.resources[i];
        if (resource->set != FR_SET_OWN)
            continue;
        const fr_binding *binding = fr_find_binding(&binder->named, resource);
        const bool is_block = resource->type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER ||
                              resource->type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
        FR_TRY(about(program, resource,
                     is_block ? fr_describe_buffer(binder->device, resource, binding, &buffers[i])
                              : prepare_image(binder, resource, binding, &images[i])));
        binder->pass->wrote_buffers |= !resource->read_only;
        writes[count++] = (VkWriteDescriptorSet){
            .dstBinding = resource->binding,
            .descriptorType = resource->type,
            .pImageInfo = &images[i],
            .pBufferInfo = &buffers[i],
        };
    }
    return bind_new_set(binder, FR_SET_OWN, program->own_set, writes, count);
}

fr_status fr_bind_program(fr_binder *binder, fr_program *program, fr_pipeline_key key,
                          uint32_t first_constant, const fr_vertex_layout *vertices) {
    fr_bound_constants(&binder->named, &program->reflection, first_constant, &key);
    VkPipeline pipeline = fr_find_pipeline(program, &key);
    if (!pipeline) {
        FR_TRY(fr_add_pipeline(binder->device, program, &key, vertices, &pipeline));
        binder->pipelines_made++;
    }
    const bool same_program = program == binder->program;
    if (!same_program || pipeline != binder->pipeline)
        vkCmdBindPipeline(binder->commands, bind_point(program), pipeline);
    if (!program->compute.words)
        binder->pipeline = pipeline;
    binder->program = program;
    const bool set_is_bound = !program->own_set || (same_program && !binder->named_changed);
    binder->named_changed = false;
    return set_is_bound ? fr_ok() : bind_own_set(binder, program);
}

void fr_binder_destroy(fr_binder *binder) {
    fr_samplers_destroy(binder->device, &binder->samplers);
    free(binder->named.items);
}
