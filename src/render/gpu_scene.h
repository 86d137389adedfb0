// A scene's meshes and textures on the device.
#pragma once

#include "render/material.h"
#include "render/render_state.h"
#include "scene/scene_data.h"

// Where the arrays that deformation changes lie for one pose.
typedef struct fr_posed_arrays {
    VkDeviceSize positions, normals, tangents, end;
} fr_posed_arrays;

struct fr_gpu_scene {
    fr_dependent dependent;
    fr_renderer *renderer;  // NULL once that is destroyed
    fr_render_state *state; // that renderer's
    const fr_scene *scene;
    uint64_t upload_revision, drawn_in_frame;
    fr_store store; // its textures are by slot: the first is white, and stands in for a map that is not there
    fr_material_store materials;
    fr_buffer posed;
    FR_ARRAY(fr_posed_arrays) poses;
    uint64_t posed_revision;
};

// Brings the scene and its copy on the device up to date. False after failing the frame.
bool fr_prepare_gpu_scene(fr_renderer *renderer, const fr_gpu_scene *gpu_scene);

// Binds the first `array_count` of a mesh's vertex arrays. An absent one must be bound too. For a pipeline
// that reads it once for each instance, `blanks` is the number of those, and it then holds a neutral value.
// Otherwise that is 0.
bool fr_bind_vertices(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_instance *instance,
                      uint32_t array_count, size_t blanks);
// Binds the whole buffer that holds a mesh's indices, unless *bound is that one.
void fr_bind_indices(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_gpu_mesh *mesh,
                     VkBuffer *bound);

static inline const fr_gpu_mesh *fr_gpu_mesh_of(const fr_gpu_scene *gpu_scene, const fr_instance *instance) {
    return &gpu_scene->store.meshes.items[instance->mesh_slot - 1];
}

static inline fr_gpu_material *fr_gpu_material_of(const fr_gpu_scene *gpu_scene,
                                                  const fr_instance *instance) {
    return &gpu_scene->materials.by_slot.items[instance->material_slot];
}

static inline fr_image *fr_texture_image(const fr_gpu_scene *gpu_scene, fr_texture_id id) {
    return &gpu_scene->store.textures.items[fr_slot(&gpu_scene->scene->texture_ids, id.id)].pooled.image;
}

// Where its indices begin in that buffer.
static inline uint32_t fr_index_base(const fr_gpu_mesh *mesh) {
    return (uint32_t)(mesh->offsets[FR_INDICES] / sizeof(uint32_t));
}

// poses.c. Deforms every posed mesh, before all else in the frame. `in_place` allows overwriting the last
// result.
fr_status fr_deform_meshes(fr_gpu_scene *gpu, bool in_place);

// record.c. The first fills in *draw, with the render state's pieces. The second calls `before_draw`, and is
// false when the draw is not to be made.
void fr_describe_draw(const fr_gpu_scene *gpu_scene, const fr_instance *first, uint32_t node_count,
                      fr_shader *shader, fr_scene_draw *draw);
bool fr_offer_draw(const fr_gpu_scene *gpu_scene, const fr_scene_drawing *drawing, fr_scene_draw *draw);
