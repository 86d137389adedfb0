// Recording Vulkan commands of your own into Frusta's frame, within a pass or between passes.
#ifndef FRUSTA_RECORD_H
#define FRUSTA_RECORD_H

#include <frusta/gpu.h>
#include <frusta/render.h>

#ifdef __cplusplus
extern "C" {
#endif

VkCommandBuffer
fr_frame_commands(const fr_renderer *renderer); // NULL outside a frame, and once it has failed
fr_attachment_formats fr_target_formats(const fr_target *target); // what a pipeline must be made for

// Sets every dynamic state of an fr_pipeline_desc for a view, with depth written and nothing culled
// unless the view's cull says so.
void fr_set_view_state(VkCommandBuffer commands, const fr_view *view);
// Composes view·model in double, rounds once, and pushes it with the projection.
void fr_push_matrices(VkCommandBuffer commands, VkPipelineLayout layout, const fr_view *view, fr_mat4 model);

// Draws the triangles that a view can see with the pipeline that you have bound, which takes its vertices
// as fr_mesh_vertex_input says: position at location 0 and, if asked for, normal at 1.
void fr_record_meshes(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, VkPipelineLayout layout,
                      const fr_view *view);
void fr_mesh_vertex_input(fr_pipeline_desc *desc, bool normals);

#ifdef __cplusplus
}
#endif
#endif
