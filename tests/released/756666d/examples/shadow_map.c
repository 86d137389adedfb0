// A second pass, built from the public pieces: depth from the light, then the scene lit through it.
// Writes shadow_map.png.
#include "offscreen.h"

#include <frusta/record.h>

enum { MAP_SIZE = 1024, WIDTH = 640, HEIGHT = 480 };

typedef struct shadows {
    fr_image map;
    fr_buffer matrix;
    VkSampler sampler;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool pool;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    VkPipeline cast, receive;
} shadows;

static void create_descriptors(VkDevice vk, shadows *s) {
    const VkDescriptorType image = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                           buffer = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    const VkDescriptorSetLayoutBinding bindings[] = {{0, image, 1, VK_SHADER_STAGE_FRAGMENT_BIT},
                                                     {1, buffer, 1, VK_SHADER_STAGE_FRAGMENT_BIT}};
    const VkDescriptorPoolSize sizes[] = {{image, 1}, {buffer, 1}};
    VkSamplerCreateInfo sampler = {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    VkDescriptorSetLayoutCreateInfo layout = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                              .bindingCount = 2, bindings};
    VkDescriptorPoolCreateInfo pool = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1, 2, sizes};
    check(fr_vk_check(vkCreateSampler(vk, &sampler, NULL, &s->sampler), "create a sampler"));
    check(fr_vk_check(vkCreateDescriptorSetLayout(vk, &layout, NULL, &s->set_layout), "create a layout"));
    check(fr_vk_check(vkCreateDescriptorPool(vk, &pool, NULL, &s->pool), "create a pool"));
    VkDescriptorSetAllocateInfo set = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL, s->pool, 1,
                                       &s->set_layout};
    check(fr_vk_check(vkAllocateDescriptorSets(vk, &set, &s->set), "allocate a set"));

    const VkDescriptorImageInfo map = {s->sampler, s->map.view, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    const VkDescriptorBufferInfo matrix = {s->matrix.handle, 0, VK_WHOLE_SIZE};
    const VkWriteDescriptorSet writes[] = {
        {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, NULL, s->set, 0, 0, 1, image, .pImageInfo = &map},
        {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, NULL, s->set, 1, 0, 1, buffer, .pBufferInfo = &matrix},
    };
    vkUpdateDescriptorSets(vk, 2, writes, 0, NULL);
}

static shadows create_shadows(const offscreen *o, fr_mat4 eye_to_light) {
    shadows s;
    float matrix[16];
    fr_mat4_to_floats(eye_to_light, matrix);
    const VkImageUsageFlags usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
    check(fr_image_create(
        o->device, &(fr_image_desc){"shadow map", MAP_SIZE, MAP_SIZE, VK_FORMAT_D16_UNORM, usage}, &s.map));
    check(fr_buffer_create(
        o->device,
        &(fr_buffer_desc){"eye to light", sizeof matrix, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, .data = matrix},
        &s.matrix));
    create_descriptors(fr_device_vulkan(o->device)->device, &s);
    check(fr_pipeline_layout_create(o->device, "shadows", &s.set_layout, 1, &s.layout));

    fr_pipeline_desc desc = {.name = "shadows", .layout = s.layout, .formats.depth = s.map.format};
    fr_mesh_vertex_input(&desc, false);
    check(fr_compile_shader(SHADER_FOLDER "/shadow.vert", NULL, &desc.vertex));
    check(fr_pipeline_create(o->device, &desc, &s.cast));
    desc.formats = fr_target_formats(o->target);
    check(fr_compile_shader(SHADER_FOLDER "/shadow.frag", NULL, &desc.fragment));
    check(fr_pipeline_create(o->device, &desc, &s.receive));
    free((void *)desc.vertex.words);
    free((void *)desc.fragment.words);
    return s;
}

static void draw_meshes(const offscreen *o, const shadows *s, VkPipeline pipeline, const fr_view *view) {
    vkCmdBindPipeline(fr_frame_commands(o->renderer), VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    fr_set_view_state(fr_frame_commands(o->renderer), view);
    fr_record_meshes(o->renderer, o->gpu_scene, s->layout, view);
}

static void record(const offscreen *o, shadows *s, const fr_view *light, const fr_view *view) {
    VkCommandBuffer commands = fr_frame_commands(o->renderer);
    if (!commands)
        return;
    VkRenderingAttachmentInfo depth = {VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                       NULL,
                                       s->map.view,
                                       VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                       .clearValue.depthStencil.depth = 1};
    VkRenderingInfo pass = {VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea.extent = {MAP_SIZE, MAP_SIZE},
                            .layerCount = 1, .pDepthAttachment = &depth};
    fr_begin_label(o->device, commands, "shadow pass");
    fr_image_barrier(commands, &s->map, FR_USE_DEPTH);
    vkCmdBeginRendering(commands, &pass);
    draw_meshes(o, s, s->cast, light);
    vkCmdEndRendering(commands);
    fr_image_barrier(commands, &s->map, FR_USE_SAMPLED);
    fr_end_label(o->device, commands);

    fr_begin_pass(o->renderer, o->target, (fr_color){0.13f, 0.15f, 0.19f, 1}, view->state.clear_depth);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, s->layout, 0, 1, &s->set, 0, NULL);
    if (fr_frame_commands(o->renderer))
        draw_meshes(o, s, s->receive, view);
    fr_end_pass(o->renderer);
}

int main(void) {
    fr_scene *scene;
    check(fr_scene_builtin("house", 0, &scene));
    offscreen o = open_offscreen(scene, (fr_target_desc){WIDTH, HEIGHT});
    const fr_camera camera = fr_scene_overview(scene, (double)WIDTH / HEIGHT);
    fr_camera sun = {
        .eye = {-0.45, 0.8, 0.6}, .up = {0, 1, 0}, .volume = fr_orthographic(-1, 1, -1, 1, 0, 1)};
    fr_camera_frame(&sun, fr_scene_describe(scene).bounds);
    fr_scene_fit_range(scene, &sun);
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, WIDTH, HEIGHT});
    const fr_view light = fr_make_view(&sun, (fr_convention){0}, (fr_rect){0, 0, MAP_SIZE, MAP_SIZE});

    fr_mat4 eye_to_world;
    check(fr_mat4_inverse(view.view, &eye_to_world));
    shadows s = create_shadows(&o, fr_mat4_mul(light.projection, fr_mat4_mul(light.view, eye_to_world)));
    fr_begin_frame(o.renderer);
    record(&o, &s, &light, &view);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "shadow_map.png")); // waits for the frame

    VkDevice vk = fr_device_vulkan(o.device)->device;
    vkDestroyPipeline(vk, s.cast, NULL);
    vkDestroyPipeline(vk, s.receive, NULL);
    vkDestroyPipelineLayout(vk, s.layout, NULL);
    vkDestroyDescriptorPool(vk, s.pool, NULL);
    vkDestroyDescriptorSetLayout(vk, s.set_layout, NULL);
    vkDestroySampler(vk, s.sampler, NULL);
    fr_buffer_destroy(o.device, &s.matrix);
    fr_image_destroy(o.device, &s.map);
    close_offscreen(&o);
}
