// Each of these notes the call and passes it on.
#include "gpu/command_watch.h"

fr_command_watch fr_watched;

static void note_pass(VkCommandBuffer commands, bool in_pass) {
    if (commands == fr_watched.commands)
        fr_watched.in_pass = in_pass;
}

// clang-format off
#define EACH_PASS_CALL(X) \
    X(vkCmdBeginRendering, true, (VkCommandBuffer c, const VkRenderingInfo *info), (c, info)) \
    X(vkCmdBeginRenderingKHR, true, (VkCommandBuffer c, const VkRenderingInfo *info), (c, info)) \
    X(vkCmdBeginRenderPass, true, (VkCommandBuffer c, const VkRenderPassBeginInfo *info, VkSubpassContents how), \
      (c, info, how)) \
    X(vkCmdBeginRenderPass2, true, (VkCommandBuffer c, const VkRenderPassBeginInfo *info, \
      const VkSubpassBeginInfo *how), (c, info, how)) \
    X(vkCmdEndRendering, false, (VkCommandBuffer c), (c)) \
    X(vkCmdEndRenderingKHR, false, (VkCommandBuffer c), (c)) \
    X(vkCmdEndRenderPass, false, (VkCommandBuffer c), (c)) \
    X(vkCmdEndRenderPass2, false, (VkCommandBuffer c, const VkSubpassEndInfo *how), (c, how))

#define DEFINE_WATCHER(name, in_pass, parameters, arguments) \
    static PFN_##name real_##name; \
    static VKAPI_ATTR void VKAPI_CALL watch_##name parameters { \
        note_pass(c, in_pass); \
        real_##name arguments; \
    }
EACH_PASS_CALL(DEFINE_WATCHER)
// clang-format on

static PFN_vkCmdBindPipeline real_vkCmdBindPipeline;

static VKAPI_ATTR void VKAPI_CALL watch_vkCmdBindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point,
                                                          VkPipeline pipeline) {
    if (commands == fr_watched.commands && point == VK_PIPELINE_BIND_POINT_GRAPHICS)
        fr_watched.pipeline = pipeline;
    real_vkCmdBindPipeline(commands, point, pipeline);
}

void fr_install_command_watch(void) {
#define INSTALL(name, ...) real_##name = (name), (name) = (name) ? watch_##name : NULL;
    EACH_PASS_CALL(INSTALL)
    INSTALL(vkCmdBindPipeline, )
}
