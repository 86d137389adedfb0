// What a frame binds: images, buffers and values by name, and the uniforms of the shared sets.
#include "pass/renderer.h"

#include <string.h>

void fr_bind_by_name(fr_renderer *renderer, const char *name, const fr_binding *binding) {
    if (!name || !*name || strlen(name) >= FR_NAME_ROOM) {
        fr_refuse(renderer, "a binding needs a name of 1 to %d bytes", FR_NAME_ROOM - 1);
        return;
    }
    const uint32_t number = fr_number_of_name(&renderer->binder.names, name);
    if (number)
        fr_set_binding(&renderer->binder.names, number, binding);
    else
        fr_frame_note(renderer, fr_out_of_memory());
}

void fr_begin_effect(fr_renderer *renderer) {
    if (fr_in_frame(renderer))
        fr_names_begin_effect(&renderer->binder.names);
}

void fr_end_effect(fr_renderer *renderer) {
    if (fr_in_frame(renderer) && fr_require(renderer, renderer->binder.names.open_effects,
                                            "fr_end_effect must follow fr_begin_effect"))
        fr_names_end_effect(&renderer->binder.names);
}

void fr_lend_bindings(fr_renderer *renderer, bool lends) {
    if (!fr_in_frame(renderer))
        return;
    fr_names *names = &renderer->binder.names;
    names->lent_after = names->effect_began;
    names->lent_until = lends ? names->clock : 0;
}

void fr_bind_image(fr_renderer *renderer, const char *name, fr_image *image, const fr_sampling *how) {
    if (fr_in_frame(renderer) && fr_require(renderer, image, "fr_bind_image: the image is NULL"))
        fr_bind_images(renderer, name, image, 1, how);
}

void fr_bind_images(fr_renderer *renderer, const char *name, fr_image *images, uint32_t count,
                    const fr_sampling *how) {
    const fr_binding binding = {.kind = FR_BOUND_IMAGE,
                                .image = images,
                                .image_count = count,
                                .sampling = how ? *how : (fr_sampling){0}};
    if (fr_in_frame(renderer) && fr_require(renderer, images && count, "fr_bind_images: there are no images"))
        fr_bind_by_name(renderer, name, &binding);
}

void fr_bind_sampler(fr_renderer *renderer, const char *name, const fr_sampling *how) {
    if (fr_in_frame(renderer))
        fr_bind_by_name(renderer, name,
                        &(fr_binding){.kind = FR_BOUND_SAMPLER, .sampling = how ? *how : (fr_sampling){0}});
}

void fr_bind_acceleration(fr_renderer *renderer, const char *name, const fr_acceleration *structure) {
    if (fr_in_frame(renderer) &&
        fr_require(renderer, structure && structure->of_instances,
                   "fr_bind_acceleration: the structure is NULL or destroyed, or is not one of instances"))
        fr_bind_by_name(renderer, name,
                        &(fr_binding){.kind = FR_BOUND_ACCELERATION, .acceleration = structure->handle});
}

void fr_bind_buffer(fr_renderer *renderer, const char *name, const fr_buffer *buffer) {
    if (fr_in_frame(renderer) &&
        fr_require(renderer, buffer && buffer->handle, "fr_bind_buffer: the buffer is NULL or destroyed"))
        fr_bind_by_name(
            renderer, name,
            &(fr_binding){.kind = FR_BOUND_BUFFER,
                          .buffer = {.buffer = buffer->handle, .offset = 0, .range = buffer->size},
                          .buffer_usage = buffer->usage,
                          .buffer_is_mapped = buffer->mapped});
}

void fr_bind_values(fr_renderer *renderer, const char *name, const void *values, size_t size) {
    fr_slice slice;
    if (!fr_in_frame(renderer) ||
        !fr_require(renderer, values && size, "fr_bind_values: there are no values") ||
        !fr_frame_take(renderer, size, &slice))
        return;
    memcpy(slice.data, values, size);
    const fr_binding binding = {
        .kind = FR_BOUND_VALUES,
        .buffer = {.buffer = slice.buffer, .offset = slice.offset, .range = size},
        .buffer_usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
    };
    fr_bind_by_name(renderer, name, &binding);
}

void fr_bind_constant(fr_renderer *renderer, const char *name, uint32_t value) {
    if (fr_in_frame(renderer))
        fr_bind_by_name(renderer, name, &(fr_binding){.kind = FR_BOUND_CONSTANT, .constant = value});
}

fr_program *fr_get_program(fr_renderer *renderer, fr_shader *shader, uint32_t variant) {
    if (!shader || shader->store != &renderer->shaders)
        fr_refuse(renderer,
                  "the shader is NULL, or belongs to another renderer. Shaders and effects last only "
                  "as long as the renderer that they were first used with");
    else if (shader->programs[variant] || fr_frame_note(renderer, fr_make_program(shader, variant)))
        return shader->programs[variant];
    return NULL;
}

bool fr_bind_uniforms(fr_renderer *renderer, uint32_t set, const void *data, size_t size) {
    fr_slice slice;
    if (!fr_frame_take(renderer, size, &slice))
        return false;
    memcpy(slice.data, data, size);
    fr_bind_dynamic_set(&renderer->binder, set, slice.uniforms, (uint32_t)slice.offset);
    return true;
}
