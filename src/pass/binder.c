// Finds the pipeline that a draw needs, and binds it where it has changed.
#include "pass/binder.h"

#include <stdlib.h>

void fr_forget_bound(fr_binder *binder) {
    binder->program = NULL;
    binder->pipeline = VK_NULL_HANDLE;
    binder->epoch++;
}

void fr_bind_dynamic_set(const fr_binder *binder, uint32_t index, VkDescriptorSet set, uint32_t offset) {
    vkCmdBindDescriptorSets(binder->commands, fr_bind_point(binder->program), binder->program->layout, index,
                            1, &set, 1, &offset);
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
    FR_TRY(fr_about_resource(binder->program, &sampler,
                             fr_prepare_image(binder, &sampler, image, how, &maps[0])));
    for (int i = 1; i < FR_MAP_BINDINGS; i++)
        maps[i] = maps[0];
    VkDescriptorSet set;
    FR_TRY(fr_arena_write_maps(binder->device, binder->arena, layout, maps, &set));
    vkCmdBindDescriptorSets(binder->commands, fr_bind_point(binder->program), binder->program->layout,
                            FR_SET_MAPS, 1, &set, 0, NULL);
    return fr_ok();
}

// False when memory runs out. An empty name keeps the number 0.
static bool take_number(fr_names *names, const char *text, uint32_t *number) {
    *number = *text ? fr_number_of_name(names, text) : 0;
    return *number || !*text;
}

static bool number_names(fr_names *names, fr_program *program) {
    const fr_shader_interface *reflection = &program->reflection;
    fr_program_memo *memo = &program->memo;
    memo->has_numbers = true;
    for (uint32_t i = 0; i < reflection->resource_count; i++) {
        memo->has_numbers &= take_number(names, reflection->resources[i].block, &memo->resource_names[i][0]);
        memo->has_numbers &= take_number(names, reflection->resources[i].name, &memo->resource_names[i][1]);
    }
    for (uint32_t id = 0; id < FR_MAX_CONSTANTS; id++)
        memo->has_numbers &= take_number(names, reflection->constants[id].name, &memo->constant_names[id]);
    return memo->has_numbers;
}

bool fr_has_bindings_for(fr_binder *binder, fr_program *program) {
    if (!program->memo.has_numbers && !number_names(&binder->names, program))
        return false;
    for (uint32_t i = 0; i < program->reflection.resource_count; i++) {
        const fr_resource *resource = &program->reflection.resources[i];
        if (resource->set == FR_SET_OWN && resource->type != VK_DESCRIPTOR_TYPE_SAMPLER &&
            !fr_find_binding(&binder->names, program->memo.resource_names[i], program->is_users))
            return false;
    }
    return true;
}

// Those from `first` on are as they are bound, or else as the shader declares them.
static void fill_in_constants(const fr_names *names, const fr_program *program, uint32_t first,
                              fr_pipeline_key *key) {
    for (uint32_t id = 1; id < FR_MAX_CONSTANTS; id++) {
        if (!program->reflection.constants[id].declared) {
            key->constants[id] = 0; // so that it makes no pipeline of its own
        } else if (id >= first) {
            const uint32_t numbers[2] = {program->memo.constant_names[id]};
            const fr_binding *bound = fr_find_binding(names, numbers, program->is_users);
            key->constants[id] = bound && bound->kind == FR_BOUND_CONSTANT
                                     ? bound->constant
                                     : program->reflection.constants[id].value;
        }
    }
}

fr_status fr_bind_program(fr_binder *binder, fr_program *program, fr_pipeline_key key,
                          uint32_t first_constant, const fr_vertex_layout *vertices) {
    if (!program->memo.has_numbers && !number_names(&binder->names, program))
        return fr_out_of_memory();
    if (program->has_unsized_arrays)
        FR_TRY(fr_fit_unsized_arrays(binder, program));
    fill_in_constants(&binder->names, program, first_constant, &key);
    VkPipeline pipeline = fr_find_pipeline(program, &key);
    if (!pipeline) {
        FR_TRY(fr_add_pipeline(binder->device, program, &key, vertices, &pipeline));
        binder->pipelines_made++;
    }
    const bool same_program = program == binder->program;
    if (pipeline != binder->pipeline)
        vkCmdBindPipeline(binder->commands, fr_bind_point(program), pipeline);
    binder->pipeline = pipeline;
    binder->program = program;
    binder->pass->wrote_buffers |= program->uses_addresses;
    return fr_reuse_own_set(binder, same_program) ? fr_ok() : fr_bind_own_set(binder);
}

void fr_binder_destroy(fr_binder *binder) {
    fr_samplers_destroy(binder->device, &binder->samplers);
    free(binder->names.all.items);
    free(binder->images.items);
}
