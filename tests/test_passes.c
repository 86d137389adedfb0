// Passes, shaders and compute through the public headers.
#include "support/rig.h"

enum { SIZE = 32, MIDDLE = SIZE / 2 };
static const fr_rect RECT = {0, 0, SIZE, SIZE};

// A square of side 2 that faces the camera from 4 away, and fills the middle half of the picture.
static rig square_rig(fr_target_desc target) {
    static const float corners[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0};
    fr_scene *scene = empty_scene();
    fr_material glowing = fr_make_material((fr_color){0, 0, 0, 1}, 1, 1);
    glowing.emissive[0] = 5;
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_mesh(
                                            scene, &(fr_mesh){.vertex_count = 6, .positions = corners}),
                                        .material = fr_scene_add_material(scene, &glowing)});
    rig r;
    target.width = target.height = SIZE;
    assert_ok(open_rig(&r, scene, target, NULL));
    return r;
}

static fr_view front(fr_convention convention) {
    const fr_camera camera = {{0, 0, 4}, {0, 0, 0}, {0, 1, 0}, fr_frustum(-1, 1, -1, 1, 2, 10)};
    return fr_make_view(&camera, convention, RECT);
}

static void draw_scene_in(const rig *r, const fr_pass *pass, const fr_view *view, fr_shader *shader) {
    fr_begin_pass_with(r->renderer, pass);
    fr_begin_view(r->renderer, view);
    fr_draw_scene_with(r->renderer, r->gpu_scene, &(fr_scene_drawing){.shader = shader});
    fr_end_pass(r->renderer);
}

typedef struct floats {
    float at[SIZE][SIZE][4];
} floats;

// Ends the frame with a full-screen pass that evaluates a GLSL expression, and gives its values.
static const floats *evaluate(const rig *r, const fr_view *view, const char *declarations,
                              const char *expression) {
    static floats values;
    write_glsl("probe.frag", format("#include <view.glsl>\n%s\nlayout(location = 0) out vec4 result;\n"
                                    "void main() { ivec2 at = ivec2(gl_FragCoord.xy); result = %s; }",
                                    declarations, expression));
    fr_shader *probe = make_shader(r, (fr_shader_desc){.fragment = "probe.frag"});
    fr_image out = make_image(r, (fr_image_desc){.width = SIZE, SIZE, VK_FORMAT_R32G32B32A32_SFLOAT});
    fr_begin_pass_with(r->renderer, &(fr_pass){.colors = {{&out}}});
    fr_begin_view(r->renderer, view);
    fr_draw_fullscreen(r->renderer, probe);
    fr_end_pass(r->renderer);
    fr_shader_destroy(probe);
    assert_ok(fr_end_frame(r->renderer));
    assert_ok(fr_read_texels(r->renderer, &out, 0, 0, &values, sizeof values));
    fr_image_destroy(r->device, &out);
    return &values;
}

TEST(half_float_integer_and_depth_are_sampled_with_and_without_multisampling) {
    rig r = square_rig((fr_target_desc){0});
    write_glsl(
        "three.frag",
        "#include <surface.glsl>\nlayout(location = 0) out vec4 light; layout(location = 1) out uint id;\n"
        "void main() { light = vec4(emission(), 1); id = 4000000000u; }");
    fr_shader *three = make_shader(&r, (fr_shader_desc){.fragment = "three.frag", .for_meshes = true});
    const VkFormat formats[] = {VK_FORMAT_R16G16B16A16_SFLOAT, VK_FORMAT_R32_UINT,
                                fr_device_depth_format(r.device, FR_DEPTH_D32F)};
    for (int i = 0; i < 8; i++) {
        const bool multisampled = i & 1;
        const fr_view view = front((fr_convention){
            .api = i & 2 ? FR_API_OPENGL : FR_API_VULKAN, .left_handed = i & 2, .reversed_z = i & 4});
        fr_image single[3], several[3];
        fr_attachment attachments[3];
        for (int k = 0; k < 3; k++) {
            single[k] = make_image(&r, (fr_image_desc){.width = SIZE, SIZE, formats[k]});
            several[k] = make_image(&r, (fr_image_desc){.width = SIZE, SIZE, formats[k], .samples = 4});
            attachments[k] = multisampled ? (fr_attachment){&several[k], .resolve = &single[k]}
                                          : (fr_attachment){&single[k]};
        }
        attachments[1].clear[0] = 7;
        fr_begin_frame(r.renderer);
        draw_scene_in(&r, &(fr_pass){.colors = {attachments[0], attachments[1]}, .depth = attachments[2]},
                      &view, three);
        fr_bind_image(r.renderer, "light", &single[0], NULL);
        fr_bind_image(r.renderer, "ids", &single[1], NULL);
        fr_bind_image(r.renderer, "depth", &single[2], NULL);
        fr_bind_image(r.renderer, "samples", multisampled ? &several[2] : &single[2], NULL);
        const floats *f =
            evaluate(&r, &view,
                     format("layout(set = 3, binding = 0) uniform sampler2D light; layout(set = 3, binding = "
                            "1) uniform usampler2D ids;"
                            "layout(set = 3, binding = 2) uniform sampler2D depth; layout(set = 3, binding = "
                            "3) uniform %s samples;",
                            multisampled ? "sampler2DMS" : "sampler2D"),
                     "vec4(texelFetch(light, at, 0).r, texelFetch(ids, at, 0).r, "
                     "eyePositionAt(gl_FragCoord.xy, texelFetch(depth, at, 0).r).y,"
                     " distanceOf(eyePositionAt(gl_FragCoord.xy, texelFetch(samples, at, 0).r)))");
        const float *inside = f->at[12][MIDDLE];
        assert_true(inside[0] == 5 && inside[1] == 4e9f && f->at[1][1][0] == 0 && f->at[1][1][1] == 7);
        assert_near(inside[2], (MIDDLE - 12.5) / 8, 1e-4);
        assert_near(inside[3], 4, 1e-4);
        for (int k = 0; k < 3; k++) {
            fr_image_destroy(r.device, &single[k]);
            fr_image_destroy(r.device, &several[k]);
        }
    }
    fr_shader_destroy(three);
    close_rig(&r);
}

TEST(our_shader_draws_into_any_pass_and_can_leave_light_unclamped) {
    rig r = square_rig((fr_target_desc){.samples = 4, .keep_depth = true});
    fr_material mirror = fr_make_material((fr_color){1, 1, 1, 1}, 0, 1);
    mirror.base_color[0] = 4;
    fr_scene_set_material(r.scene, (fr_material_id){1}, &mirror);
    fr_image light = make_image(&r, (fr_image_desc){.width = SIZE, SIZE, VK_FORMAT_R32G32B32A32_SFLOAT}),
             ids = make_image(&r, (fr_image_desc){.width = SIZE, SIZE, VK_FORMAT_R16_SINT});
    static floats lit;
    int16_t numbers[SIZE * SIZE];
    fr_view view = front((fr_convention){0});
    for (int unclamped = 0; unclamped < 2; unclamped++) {
        view.linear_light = unclamped;
        fr_begin_frame(r.renderer);
        draw_scene_in(&r, &(fr_pass){.colors = {{&light}, {&ids, .clear = {-3}}}}, &view, NULL);
        assert_ok(fr_end_frame(r.renderer));
        assert_ok(fr_read_texels(r.renderer, &light, 0, 0, &lit, sizeof lit));
        assert_ok(fr_read_texels(r.renderer, &ids, 0, 0, numbers, sizeof numbers));
        assert_true(unclamped ? lit.at[MIDDLE][MIDDLE][0] > 3 : fabsf(lit.at[MIDDLE][MIDDLE][0] - 1) < 1e-4f);
        assert_int_equal(numbers[MIDDLE * SIZE + MIDDLE], -3);
    }
    float depths[SIZE][SIZE];
    assert_ok(fr_render(r.renderer, r.target, r.gpu_scene, &view));
    assert_ok(fr_read_stored_depth(r.target, depths[0]));
    assert_near(depths[MIDDLE][MIDDLE], 10 * (4 - 2.0) / (4 * (10 - 2)), 1e-5);
    fr_image_destroy(r.device, &light);
    fr_image_destroy(r.device, &ids);
    close_rig(&r);
}

TEST(layers_and_faces_are_cleared_or_kept_each_by_itself) {
    rig r = square_rig((fr_target_desc){0});
    fr_image cube = make_image(
        &r, (fr_image_desc){.width = SIZE, SIZE, VK_FORMAT_R16G16B16A16_SFLOAT, .levels = 2, .cube = true});
    const fr_view view = front((fr_convention){0});
    fr_begin_frame(r.renderer);
    for (int face = 0; face < 6; face++) {
        fr_begin_pass_with(r.renderer, &(fr_pass){.colors = {{&cube, .clear = {10 + face}, .layer = face}}});
        fr_end_pass(r.renderer);
    }
    assert_ok(fr_end_frame(r.renderer));
    fr_begin_frame(r.renderer);
    draw_scene_in(&r, &(fr_pass){.colors = {{&cube, FR_LOAD_KEEP, .layer = 3}}}, &view, NULL);
    fr_make_levels(r.renderer, &cube);
    fr_bind_image(r.renderer, "cube", &cube, NULL);
    fr_bind_image(r.renderer, "face", &cube, &(fr_sampling){.layer = 3});
    fr_bind_image(r.renderer, "layers", &cube, &(fr_sampling){.one_level = true, .level = 1});
    const floats *f = evaluate(&r, &view,
                               "layout(set = 3, binding = 0) uniform samplerCube cube; layout(set = 3, "
                               "binding = 1) uniform sampler2D face;"
                               "layout(set = 3, binding = 2) uniform sampler2DArray layers;",
                               "vec4(textureLod(cube, vec3(-1, 0, 0), 0).r, texelFetch(face, at, 0).r, "
                               "texelFetch(layers, ivec3(1, 1, 5), 0).r, 0)");
    assert_true(f->at[1][1][0] == 11 && f->at[1][1][1] == 13 && f->at[1][1][2] == 15);
    assert_near(f->at[MIDDLE][MIDDLE][1], 5, 0.1);
    fr_image_destroy(r.device, &cube);
    close_rig(&r);
}

TEST(a_stencil_masks_a_later_draw_and_can_be_sampled) {
    rig r = square_rig((fr_target_desc){.samples = 1});
    fr_image depth = make_image(&r, (fr_image_desc){.width = SIZE, SIZE, fr_device_stencil_format(r.device)});
    write_glsl("green.frag", "layout(location = 0) out vec4 c; void main() { c = vec4(0, 1, 0, 1); }");
    fr_shader *green = make_shader(&r, (fr_shader_desc){.fragment = "green.frag"});
    fr_view view = front((fr_convention){.reversed_z = true});
    fr_begin_frame(r.renderer);
    view.stencil = (fr_stencil){FR_STENCIL_WRITE, 9};
    draw_scene_in(&r, &(fr_pass){.depth = {&depth}, .stencil = true}, &view, NULL);
    fr_begin_pass_with(r.renderer, &(fr_pass){.colors = {{fr_target_color(r.target), .clear = {0, 0, 1, 1}}},
                                              .depth = {&depth, FR_LOAD_KEEP},
                                              .stencil = true});
    view.stencil.mode = FR_STENCIL_NOT_EQUAL;
    fr_begin_view(r.renderer, &view);
    fr_draw_fullscreen(r.renderer, green);
    fr_end_pass(r.renderer);
    view.stencil.mode = FR_STENCIL_OFF;
    fr_bind_image(r.renderer, "stencil", &depth, NULL);
    fr_bind_image(r.renderer, "shadow", &depth, &(fr_sampling){.compare = FR_COMPARE_GREATER});
    const floats *f = evaluate(&r, &view,
                               "layout(set = 3, binding = 0) uniform usampler2D stencil; layout(set = 3, "
                               "binding = 1) uniform sampler2DShadow shadow;",
                               "vec4(texelFetch(stencil, at, 0).r, texture(shadow, vec3(gl_FragCoord.xy / "
                               "32, pixelOf(vec3(0, 0, -5)).z)), 0, 0)");
    assert_true(f->at[MIDDLE][MIDDLE][0] == 9 && f->at[1][1][0] == 0);
    assert_true(f->at[MIDDLE][MIDDLE][1] == 0 && f->at[1][1][1] == 1); // a point behind the square is hidden
    uint8_t rgba[SIZE][SIZE][4];
    assert_ok(fr_read_color(r.target, rgba[0][0]));
    assert_true(rgba[MIDDLE][MIDDLE][2] == 255 && rgba[1][1][1] == 255);
    fr_shader_destroy(green);
    fr_image_destroy(r.device, &depth);
    close_rig(&r);
}

TEST(compute_writes_buffers_images_and_draw_commands) {
    rig r = square_rig((fr_target_desc){.samples = 1});
    write_glsl("fill.comp",
               "layout(local_size_x = 5, local_size_y = 3) in; layout(constant_id = 1) const uint BASE = 1;"
               "layout(set = 3, binding = 0, rgba8) writeonly uniform image2D picture;"
               "layout(set = 3, binding = 1) buffer Numbers { uint command[5], sum; } numbers;"
               "void main() { ivec2 at = ivec2(gl_GlobalInvocationID); if (at.x >= 32 || at.y >= 32) return;"
               "imageStore(picture, at, vec4(0, at.y / 31.0, 0, 1)); atomicAdd(numbers.sum, BASE + EXTRA);"
               "if (at == ivec2(0)) numbers.command = uint[](3, 1, 0, 0, 0); }");
    write_glsl("corner.vert", "layout(location = 0) in vec2 p; void main() { gl_Position = vec4(p, 0, 1); }");
    write_glsl("copy.frag",
               "layout(set = 3, binding = 7) uniform sampler2D picture; layout(location = 0) out vec4 c;"
               "void main() { c = texelFetch(picture, ivec2(gl_FragCoord.xy), 0); }");
    fr_shader *fill = make_shader(
        &r, (fr_shader_desc){.compute = "fill.comp", .macros = (const char *[]){"EXTRA=10", NULL}});
    fr_shader *copy = make_shader(&r, (fr_shader_desc){.vertex = "corner.vert",
                                                       .fragment = "copy.frag",
                                                       .attributes = {VK_FORMAT_R32G32_SFLOAT}});
    fr_image picture =
        make_image(&r, (fr_image_desc){.width = SIZE, SIZE, VK_FORMAT_R8G8B8A8_UNORM, .storage = true});
    fr_buffer numbers, corners, indices;
    assert_ok(fr_buffer_create(r.device, &(fr_buffer_desc){"numbers", 24}, &numbers));
    assert_ok(fr_buffer_create(
        r.device, &(fr_buffer_desc){"corners", 24, .data = (float[]){-1, -1, -1, 1, 1, 1}}, &corners));
    assert_ok(fr_buffer_create(r.device, &(fr_buffer_desc){"indices", 12, .data = (uint32_t[]){2, 1, 0}},
                               &indices));
    for (uint32_t frame = 0; frame < 3; frame++) {
        fr_begin_frame(r.renderer);
        fr_fill_buffer(r.renderer, &numbers, 0);
        fr_bind_image(r.renderer, "picture", &picture, NULL);
        fr_bind_buffer(r.renderer, "numbers", &numbers);
        fr_bind_constant(r.renderer, "BASE", frame);
        fr_dispatch(r.renderer, fill, SIZE, SIZE, 1);
        fr_begin_pass(r.renderer, r.target, (fr_color){1, 0, 0, 1}, 1);
        fr_draw(
            r.renderer, copy,
            &(fr_draw_desc){
                .flat = true, .vertex_buffer = &corners, .index_buffer = &indices, .indirect = {&numbers}});
        fr_end_pass(r.renderer);
        assert_ok(fr_end_frame(r.renderer));
    }
    uint32_t words[6];
    uint8_t rgba[SIZE][SIZE][4];
    assert_ok(fr_read_buffer(r.renderer, &numbers, words, sizeof words));
    assert_ok(fr_read_color(r.target, rgba[0][0]));
    assert_int_equal(words[5], 12 * SIZE * SIZE);
    assert_true(rgba[31][2][1] == 255 && rgba[31][2][0] == 0 && rgba[2][31][0] == 255); // the lower left half
    fr_buffer *buffers[] = {&numbers, &corners, &indices};
    for (size_t i = 0; i < COUNT(buffers); i++)
        fr_buffer_destroy(r.device, buffers[i]);
    fr_image_destroy(r.device, &picture);
    fr_shader_destroy(fill);
    fr_shader_destroy(copy);
    close_rig(&r);
}

TEST(an_interface_is_stored_and_blended_in_srgb) {
    rig r = square_rig((fr_target_desc){.samples = 4});
    write_glsl("grey.frag", "layout(location = 0) out vec4 c; void main() { c = vec4(128 / 255.0); }");
    fr_shader *grey = make_shader(&r, (fr_shader_desc){.fragment = "grey.frag", .blend = FR_BLEND_OVER});
    const fr_pass ui = fr_target_ui_pass(r.target);
    assert_true(fr_pass_formats(&ui).color == VK_FORMAT_R8G8B8A8_UNORM && fr_pass_formats(&ui).samples == 1);
    fr_begin_frame(r.renderer);
    fr_begin_pass(r.renderer, r.target, (fr_color){0, 0.4f, 0, 1}, 1);
    fr_end_pass(r.renderer);
    fr_begin_pass_with(r.renderer, &ui);
    fr_draw_fullscreen(r.renderer, grey);
    fr_draw_rect(r.renderer, (fr_rect){0, 0, 4, 4}, (fr_color){0.2f, 0, 0, 1}, (fr_color){0.2f, 0, 0, 1});
    fr_end_pass(r.renderer);
    assert_ok(fr_end_frame(r.renderer));
    uint8_t rgba[SIZE][SIZE][4];
    assert_ok(fr_read_color(r.target, rgba[0][0]));
    assert_int_equal(rgba[9][9][0], 128);
    assert_near(rgba[9][9][1], 128 + 102 / 2.0, 1);
    assert_int_equal(rgba[1][1][0], 51);
    fr_shader_destroy(grey);
    close_rig(&r);
}

static int middle_channel(const rig *r, int channel) {
    const fr_view view = front((fr_convention){0});
    uint8_t rgba[SIZE][SIZE][4];
    assert_ok(fr_render(r->renderer, r->target, r->gpu_scene, &view));
    assert_ok(fr_read_color(r->target, rgba[0][0]));
    return rgba[MIDDLE][MIDDLE][channel];
}

TEST(own_shaders_reload_when_an_include_is_saved) {
    rig r = square_rig((fr_target_desc){.samples = 1});
    write_text("tint.glsl", "const vec3 TINT = vec3(0, 1, 0);\n");
    // The square has no colours or coordinates, so they are white and zero.
    write_glsl("tinted.frag",
               "#include <surface.glsl>\n#include \"tint.glsl\"\nlayout(location = 0) out vec4 c;\n"
               "void main() { c = vec4(TINT * surfaceColor.rgb - length(surfaceUv), 1); }");
    fr_shader *tinted = make_shader(&r, (fr_shader_desc){.fragment = "tinted.frag", .for_meshes = true});
    assert_ok(fr_gpu_scene_set_shader(r.gpu_scene, (fr_material_id){1}, tinted));
    bool reloaded;
    assert_ok(fr_renderer_reload_shaders(r.renderer, &reloaded));
    assert_true(!reloaded && middle_channel(&r, 1) == 255);
    write_text("tint.glsl", "\nconst vec3 TINT = oops;\n");
    assert_fails(fr_renderer_reload_shaders(r.renderer, &reloaded), FR_ERROR_SHADER, "tint.glsl:2");
    assert_ok(fr_renderer_reload_shaders(r.renderer, &reloaded));
    assert_int_equal(middle_channel(&r, 1), 255);
    write_text("tint.glsl", "const vec3 TINT = vec3(0.0, 0, 1);\n");
    assert_ok(fr_renderer_reload_shaders(r.renderer, &reloaded));
    assert_true(reloaded && middle_channel(&r, 2) == 255);
    fr_shader_destroy(tinted);
    assert_int_equal(middle_channel(&r, 0), 255); // ours again
    close_rig(&r);
}

TEST(a_folder_may_hold_any_one_of_the_built_in_files) {
    static const struct {
        const char *name, *text;
    } files[] = {
        {"lighting.glsl", "vec3 shade(vec3 n, vec3 v, vec3 a, float m, float r) { return vec3(0, 1, 0); }\n"},
        {"mesh.frag", "#version 450\n#include \"mesh.glsl\"\nlayout(location = 0) out vec4 c;\n"
                      "void main() { c = vec4(0, material.emissive.r, 0, 1); }\n"},
    };
    rig r = square_rig((fr_target_desc){.samples = 1});
    for (size_t i = 0; i < COUNT(files); i++) {
        assert_int_equal(system("rm -rf lone && mkdir lone"), 0); // NOLINT(cert-env33-c)
        write_text(format("lone/%s", files[i].name), files[i].text);
        assert_ok(fr_renderer_load_shaders(r.renderer, "lone"));
        assert_int_equal(middle_channel(&r, 1), 255);
    }
    close_rig(&r);
}

TEST(extra_features_and_extensions_are_enabled_or_named) {
    fr_device *device;
    fr_device_extras extras = {
        .required.vulkan12.timelineSemaphore = VK_TRUE,
        .optional.vulkan10 = {.depthClamp = VK_TRUE, .sparseResidency16Samples = VK_TRUE},
        .extensions = (const char *[]){VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME,
                                       VK_EXT_DEPTH_CLIP_CONTROL_EXTENSION_NAME, NULL}};
    assert_ok(fr_device_create(&(fr_device_desc){.validate = true, .extras = &extras}, &device));
    const fr_features *features = fr_device_features(device);
    assert_true(features->vulkan10.depthClamp && !features->vulkan10.sparseResidency16Samples);
    VkSemaphore semaphore; // validation objects unless the feature is on
    const VkSemaphoreTypeCreateInfo timeline = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                                .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
    vkCreateSemaphore(fr_device_vulkan(device)->device,
                      &(VkSemaphoreCreateInfo){VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &timeline}, NULL,
                      &semaphore);
    vkDestroySemaphore(fr_device_vulkan(device)->device, semaphore, NULL);
    assert_ok(fr_device_destroy(device));

    extras.required.vulkan10.sparseResidency16Samples = VK_TRUE;
    assert_fails(fr_device_create(&(fr_device_desc){.extras = &extras}, &device), FR_ERROR_UNSUPPORTED,
                 "lacks sparseResidency16Samples");
    extras = (fr_device_extras){.extensions = (const char *[]){"VK_NO_such_thing", NULL}};
    assert_fails(fr_device_create(&(fr_device_desc){.extras = &extras}, &device), FR_ERROR_UNSUPPORTED,
                 "lacks VK_NO_such_thing");
}

RUN_TESTS(T(half_float_integer_and_depth_are_sampled_with_and_without_multisampling),
          T(our_shader_draws_into_any_pass_and_can_leave_light_unclamped),
          T(layers_and_faces_are_cleared_or_kept_each_by_itself),
          T(a_stencil_masks_a_later_draw_and_can_be_sampled),
          T(compute_writes_buffers_images_and_draw_commands), T(an_interface_is_stored_and_blended_in_srgb),
          T(own_shaders_reload_when_an_include_is_saved), T(a_folder_may_hold_any_one_of_the_built_in_files),
          T(extra_features_and_extensions_are_enabled_or_named))
