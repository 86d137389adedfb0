// Recording raw Vulkan commands into Frusta's frame, within a pass or between passes, for what
// frusta/shader.h cannot do. Frusta binds all that it needs at each of its own calls, so there is nothing to
// restore. The functions here do nothing with a NULL command buffer.
#ifndef FRUSTA_RECORD_H
#define FRUSTA_RECORD_H

#include <frusta/shader.h>

#ifdef __cplusplus
extern "C" {
#endif

// NULL outside a frame, and once it has failed.
VkCommandBuffer fr_frame_commands(const fr_renderer *renderer);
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
// The same, with a call before each node, in which you may bind pipelines and descriptors, or skip it.
void fr_record_meshes_with(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, VkPipelineLayout layout,
                           const fr_view *view, void (*before_draw)(void *user, fr_scene_draw *draw),
                           void *user);
// Position, normal, texture coordinates and colour, at locations 0 to 3. One that fr_scene_mesh shows to be
// absent is meaningless.
void fr_mesh_full_vertex_input(fr_pipeline_desc *desc);

#ifdef __cplusplus
}
#endif
#endif
