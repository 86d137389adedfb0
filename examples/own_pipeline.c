// Raw Vulkan: a pipeline with shaders of its own, recorded into Frusta's pass with Frusta's matrices, so that
// it shares the scene's depth under any convention. Writes own_pipeline.png.
#include "offscreen.h"

#include <frusta/pass/raw.h>

int main(void) {
    fr_scene *scene;
    check(fr_scene_builtin("teapot", 0, &scene));
    offscreen o = open_offscreen(scene, (fr_target_desc){.width = 640, .height = 480});
    const fr_camera camera = {
        .eye = {0, 2, 5.5},
        .target = {0, 0, 0},
        .up = {0, 1, 0},
        .volume = fr_perspective(40 * FR_DEGREE, 640.0 / 480, 1, 20),
    };
    const fr_view view =
        fr_make_view(&camera, (fr_convention){.reversed_z = true}, (fr_rect){0, 0, 640, 480});

    fr_pipeline_desc desc = {
        .name = "ribbon",
        .formats = fr_target_formats(o.target),
        .minus_one_to_one = view.state.minus_one_to_one,
    };
    VkPipeline pipeline;
    check(fr_compile_shader(SHADER_FOLDER "/ribbon.vert", NULL, &desc.vertex));
    check(fr_compile_shader(SHADER_FOLDER "/ribbon.frag", NULL, &desc.fragment));
    check(fr_pipeline_layout_create(o.device, "ribbon", NULL, 0, &desc.layout));
    check(fr_pipeline_create(o.device, &desc, &pipeline));

    fr_begin_frame(o.renderer);
    const fr_pass pass = fr_target_pass(o.target, (fr_color){0.1f, 0.1f, 0.12f, 1}, view.state.clear_depth);
    fr_begin_pass_with(o.renderer, &pass);
    fr_begin_view(o.renderer, &view);
    fr_draw_scene_with(o.renderer, o.gpu_scene, NULL);
    VkCommandBuffer commands = fr_frame_commands(o.renderer);
    if (commands) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
        fr_set_view_state(commands, &view);
        fr_push_matrices(commands, desc.layout, &view, fr_rotation_z(0.15));
        vkCmdDraw(commands, 6 * 200, 1, 0, 0);
    }
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "own_pipeline.png")); // waits for the frame

    vkDestroyPipeline(fr_device_vulkan(o.device)->device, pipeline, NULL);
    vkDestroyPipelineLayout(fr_device_vulkan(o.device)->device, desc.layout, NULL);
    free((void *)desc.vertex.words);
    free((void *)desc.fragment.words);
    close_offscreen(&o);
}
