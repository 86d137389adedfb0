// A scene's meshes and textures on the device.
#pragma once

#include "render/render_state.h"
#include "render/store.h"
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
    fr_store store; // its textures are by id: the first is white, and stands in for a map that is not there
    FR_ARRAY(fr_shader *) shaders; // by material id, as far as any has been set
    fr_buffer posed;
    FR_ARRAY(fr_posed_arrays) poses;
    uint64_t posed_revision;
};

// Brings the scene and its copy on the device up to date. False after failing the frame.
bool fr_prepare_gpu_scene(fr_renderer *renderer, const fr_gpu_scene *gpu_scene);
// An absent array must be bound too. For a pipeline that reads it once for each instance, `blanks` is the
// number of those, and it then holds a neutral value. Otherwise that is 0.
bool fr_bind_mesh(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_instance *instance,
                  size_t blanks);
uint32_t fr_index_base(const fr_gpu_scene *gpu_scene, const fr_instance *instance);
// The `more` of an fr_scene_draw, after fr_bind_mesh.
void fr_draw_more(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_instance *instance,
                  fr_indirect more);

// poses.c. Deforms every posed mesh, before all else in the frame. `in_place` allows overwriting the last
// result.
fr_status fr_deform_meshes(fr_gpu_scene *gpu, bool in_place);

// record.c. Fills in *draw and calls `before_draw`. False when the draw is not to be made.
bool fr_offer_draw(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, const fr_instance *instance,
                   const fr_scene_drawing *drawing, fr_scene_draw *draw);
