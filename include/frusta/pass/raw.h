// Recording Vulkan commands of your own into Frusta's frame, within a pass or between passes:
//
//     VkCommandBuffer commands = fr_frame_commands(renderer);
//     vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
//     fr_set_view_state(commands, &view);
//     fr_push_matrices(commands, layout, &view, model);
//     vkCmdDraw(commands, count, 1, 0, 0);
//
// Frusta binds all that it needs at each of its own calls, so there is nothing to restore. It does not see
// your commands: end any pass that you begin, and let the validation layer check them. The functions here do
// nothing with a NULL command buffer.
#ifndef FRUSTA_PASS_RAW_H
#define FRUSTA_PASS_RAW_H

#include <frusta/pass/shaders.h>

#ifdef __cplusplus
extern "C" {
#endif

// NULL outside a frame, and once it has failed.
VkCommandBuffer fr_frame_commands(const fr_renderer *renderer);
// What a raw pipeline for the pass must be made for.
fr_attachment_formats fr_pass_formats(const fr_pass *pass);
fr_attachment_formats fr_target_formats(const fr_target *target); // what a pipeline must be made for

// Sets every dynamic state of an fr_pipeline_desc for a view, with depth written and nothing culled
// unless the view's cull says so.
void fr_set_view_state(VkCommandBuffer commands, const fr_view *view);
// Composes view·model in double, rounds once, and pushes it with the projection.
void fr_push_matrices(VkCommandBuffer commands, VkPipelineLayout layout, const fr_view *view, fr_mat4 model);

#ifdef __cplusplus
}
#endif
#endif
