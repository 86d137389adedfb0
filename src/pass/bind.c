// What a frame binds: images, buffers and values by name, and the uniforms of the shared sets.
#include "render/gpu_scene.h"

#include <string.h>

static void set_binding(fr_renderer *renderer, const char *name, fr_binding binding) {
    fr_frame_note(renderer, fr_set_binding(&renderer->binder.named, name, binding));
    renderer->binder.named_changed = true;
}

void fr_bind_image(fr_renderer *renderer, const char *name, fr_image *image, const fr_sampling *how) {
    if (fr_in_frame(renderer) && fr_require(renderer, image, "fr_bind_image: the image is NULL"))
        set_binding(
            renderer, name,
            (fr_binding){.kind = FR_BOUND_IMAGE, .image = image, .sampling = how ? *how : (fr_sampling){0}});
}

void fr_bind_map(fr_renderer *renderer, const char *name, const fr_gpu_scene *gpu_scene, const fr_map *map) {
    if (!fr_in_frame(renderer) || !fr_prepare_gpu_scene(renderer, gpu_scene) ||
        !fr_require(renderer,
                    map && map->texture.id < gpu_scene->store.textures.count &&
                        (unsigned)map->wrap_u <= FR_WRAP_CLAMP && (unsigned)map->wrap_v <= FR_WRAP_CLAMP,
                    "fr_bind_map: the map is NULL, or names a texture or a wrap that does not exist"))
        return;
    fr_binding binding = {.kind = FR_BOUND_MAP,
                          .map = {.imageView = fr_texture_image(&gpu_scene->store, map->texture)->view,
                                  .imageLayout = fr_layout_of(FR_USE_SAMPLED)}};
    if (fr_frame_note(renderer, fr_get_sampler(renderer->device, &renderer->binder.samplers,
                                               fr_map_sampler_key(map), &binding.map.sampler)))
        set_binding(renderer, name, binding);
}

void fr_bind_buffer(fr_renderer *renderer, const char *name, const fr_buffer *buffer) {
    if (fr_in_frame(renderer) &&
        fr_require(renderer, buffer && buffer->handle, "fr_bind_buffer: the buffer is NULL or destroyed"))
        set_binding(renderer, name,
                    (fr_binding){.kind = FR_BOUND_BUFFER,
                                 .buffer = {buffer->handle, 0, buffer->size},
                                 .buffer_usage = buffer->usage});
}

void fr_bind_values(fr_renderer *renderer, const char *name, const void *values, size_t size) {
    fr_slice slice;
    if (!fr_in_frame(renderer) ||
        !fr_require(renderer, values && size, "fr_bind_values: there are no values") ||
        !fr_frame_take(renderer, size, &slice))
        return;
    memcpy(slice.data, values, size);
    set_binding(renderer, name,
                (fr_binding){.kind = FR_BOUND_VALUES,
                             .buffer = {slice.buffer, slice.offset, size},
                             .buffer_usage =
                                 VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT});
}

void fr_bind_constant(fr_renderer *renderer, const char *name, uint32_t value) {
    if (fr_in_frame(renderer))
        fr_frame_note(renderer, fr_set_binding(&renderer->binder.named, name,
                                               (fr_binding){.kind = FR_BOUND_CONSTANT, .constant = value}));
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
