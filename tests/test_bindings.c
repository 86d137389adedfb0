// Names, and whose they are; and what a draw or a dispatch may assume of those before it.
#include "support/lit_rig.h"

#include <frusta/effects/ambient_occlusion.h>
#include <frusta/effects/ids.h>

enum { SIZE = 64 };
static const fr_rect RECT = {0, 0, SIZE, SIZE};
static const fr_camera CAMERA = {{2, 3, 4}, {0, 0, 0}, {0, 1, 0}, {false, -0.5, 0.5, -0.5, 0.5, 1, 20}};

static void open_yard(lit_rig *r) {
    open_lit_rig(r, (fr_target_desc){.width = SIZE, .height = SIZE}, even_half);
    fr_scene *scene = empty_scene();
    const fr_material veil = fr_make_material((fr_color){1, 0, 0, 0.5f}, 0, 1);
    add_block(scene, (fr_box){{-3, -1, -3}, {3, 0, 3}}, (fr_material_id){0});
    add_block(scene, (fr_box){{-1, 0, -1}, {0, 1, 0}}, fr_scene_add_material(scene, &veil));
    use_scene(r, scene);
    r->lighting.sun = fr_v3(1, 2, 0);
}

static void bind_the_effects_names(const rig *r, fr_image *texel) {
    static const char *const images[] = {"light",      "sceneDepth",  "prefiltered",
                                         "shadowMaps", "behindGlass", "layerMap1"};
    static const char *const blocks[] = {"Look", "look", "Shadows", "Layers", "Reach", "Node"};
    for (size_t i = 0; i < COUNT(images); i++) {
        fr_bind_image(r->renderer, images[i], texel, NULL);
        fr_bind_values(r->renderer, blocks[i], (float[]){7, 7, 7, 7}, sizeof(float[4]));
    }
    fr_bind_values(r->renderer, "bg", (float[]){9, 9, 9, 9}, sizeof(float[4]));
    fr_bind_constant(r->renderer, "PART", 2);
}

TEST(the_effects_neither_read_nor_change_what_the_user_bound) {
    lit_rig r;
    open_yard(&r);
    fr_renderer *renderer = r.base.renderer;
    const image *undisturbed = draw_lit(&r, &CAMERA, CONVENTIONS[0]);
    const fr_view view = fr_make_view(&CAMERA, CONVENTIONS[0], RECT);
    fr_image texel = make_image(
        &r.base,
        (fr_image_desc){.width = 1, .height = 1, .format = VK_FORMAT_R32_SFLOAT, .texels = &(float){5}});
    fr_shader *probe = probe_shader(&r.base,
                                    "layout(set = 3, binding = 0) uniform sampler2D light;\n"
                                    "layout(set = 3, binding = 1) uniform Background { vec4 color; } bg;\n"
                                    "layout(set = 3, binding = 2) uniform Node { vec4 node; };\n"
                                    "layout(constant_id = 1) const int SAMPLES = 3;",
                                    "vec4(texelFetch(light, ivec2(0), 0).r, bg.color.r, node.r, SAMPLES)");
    fr_id_pass ids = {0};
    fr_begin_frame(renderer);
    bind_the_effects_names(&r.base, &texel);
    r.lighting.environment = &r.map;
    fr_begin_look(renderer, r.look, r.base.target, r.base.gpu_scene, &view, &r.lighting);
    bind_the_effects_names(&r.base, &texel);
    fr_end_look(renderer, r.look);
    fr_end_pass(renderer);
    fr_begin_id_pass(renderer, &ids, &(fr_target_desc){.width = SIZE, .height = SIZE});
    fr_begin_view(renderer, &view);
    fr_draw_ids(renderer, &ids, r.base.gpu_scene);
    fr_end_pass(renderer);
    float seen[4] = {0};
    assert_ok(run_probe(&r.base, probe, seen));
    assert_true(seen[0] == 5 && seen[1] == 9 && seen[2] == 7 && seen[3] == 3);
    static image picture = {.width = SIZE, .height = SIZE};
    assert_ok(fr_read_color(r.base.target, picture.rgba[0]));
    assert_near(share_different(undisturbed, &picture, 0), 0, 0);

    // Nor does a name that the user forgot read the tone mapper's.
    fr_begin_frame(renderer);
    fr_begin_look(renderer, r.look, r.base.target, r.base.gpu_scene, &view, &r.lighting);
    fr_end_look(renderer, r.look);
    fr_end_pass(renderer);
    assert_fails(run_probe(&r.base, probe, seen), FR_ERROR_ARGUMENT, "`light`: no image is bound");

    fr_begin_frame(renderer);
    fr_end_effect(renderer);
    assert_fails(fr_end_frame(renderer), FR_ERROR_ARGUMENT, "must follow fr_begin_effect");
    fr_begin_frame(renderer);
    fr_begin_effect(renderer);
    assert_fails(fr_end_frame(renderer), FR_ERROR_ARGUMENT, "followed by fr_end_effect");
    fr_id_pass_destroy(r.base.device, &ids);
    fr_image_destroy(r.base.device, &texel);
    fr_shader_destroy(probe);
    close_lit_rig(&r);
}

TEST(a_shader_within_the_look_gets_its_environment) {
    lit_rig r;
    open_yard(&r);
    const fr_view view = fr_make_view(&CAMERA, CONVENTIONS[0], RECT);
    fr_shader *probe = probe_shader(&r.base, "#include <environment/environment.glsl>",
                                    "vec4(matteEnvironment(vec3(0, 1, 0)), 1)");
    fr_begin_frame(r.base.renderer);
    r.lighting.environment = &r.map;
    fr_begin_look(r.base.renderer, r.look, r.base.target, r.base.gpu_scene, &view, &r.lighting);
    fr_draw_fullscreen(r.base.renderer, probe);
    fr_end_look(r.base.renderer, r.look);
    fr_end_pass(r.base.renderer);
    assert_ok(fr_end_frame(r.base.renderer));
    static image picture = {.width = SIZE, .height = SIZE};
    assert_ok(fr_read_color(r.base.target, picture.rgba[0]));
    assert_near(light_at(&picture, 2, SIZE - 2).y, 0.5, 0.02);
    fr_shader_destroy(probe);
    close_lit_rig(&r);
}

static VkPipelineStageFlags2 held_up;
static PFN_vkCmdPipelineBarrier2 real_barrier;

static VKAPI_ATTR void VKAPI_CALL watch_barrier(VkCommandBuffer commands, const VkDependencyInfo *info) {
    for (uint32_t i = 0; i < info->memoryBarrierCount; i++)
        held_up |= info->pMemoryBarriers[i].srcStageMask | info->pMemoryBarriers[i].dstStageMask;
    real_barrier(commands, info);
}

TEST(a_dispatch_holds_up_only_those_who_can_use_its_buffer) {
    rig r;
    assert_ok(open_rig(&r, empty_scene(), (fr_target_desc){.width = 1, .height = 1}, NULL));
    write_glsl("count.comp",
               "layout(set = 3, binding = 0) buffer Count { uint count; };\nvoid main() { count++; }");
    fr_shader *shader = make_shader(&r, (fr_shader_desc){.compute = "count.comp"});
    const fr_buffer_desc desc = {.name = "count",
                                 .size = 4,
                                 .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                 .memory = FR_MEMORY_READBACK,
                                 .data = &(uint32_t){0}};
    fr_buffer buffer;
    assert_ok(fr_buffer_create(r.device, &desc, &buffer));
    real_barrier = vkCmdPipelineBarrier2;
    vkCmdPipelineBarrier2 = watch_barrier;
    const VkPipelineStageFlags2 needless = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT |
                                           VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT |
                                           VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT;
    for (int raw = 0; raw < 2; raw++) {
        fr_begin_frame(r.renderer);
        if (raw)
            fr_frame_commands(r.renderer);
        fr_bind_buffer(r.renderer, "Count", &buffer);
        for (int i = 0; i < 3; i++)
            fr_dispatch(r.renderer, shader, 1, 1, 1);
        assert_ok(fr_end_frame(r.renderer));
        assert_true(held_up & VK_PIPELINE_STAGE_2_HOST_BIT);
        assert_int_equal((held_up & needless) != 0, raw);
    }
    assert_ok(fr_renderer_wait(r.renderer));
    assert_ok(fr_buffer_invalidate(r.device, &buffer));
    assert_int_equal(*(uint32_t *)buffer.mapped, 6);
    fr_buffer_destroy(r.device, &buffer);
    fr_shader_destroy(shader);
    close_rig(&r);
}

RUN_TESTS(T(the_effects_neither_read_nor_change_what_the_user_bound),
          T(a_shader_within_the_look_gets_its_environment),
          T(a_dispatch_holds_up_only_those_who_can_use_its_buffer))
