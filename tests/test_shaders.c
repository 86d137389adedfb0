// What a shader of one's own can do beyond the usual. Where the device lacks a feature, the status must name
// it.
#include "support/program.h"
#include "support/rig.h"

static const VkFormat FLOATS = VK_FORMAT_R32G32B32A32_SFLOAT, BYTES = VK_FORMAT_R8G8B8A8_UNORM;

static rig small_rig(void) {
    rig r;
    assert_ok(open_rig(&r, empty_scene(), (fr_target_desc){.width = 1, .height = 1}, NULL));
    return r;
}

// On Mesa 25 no test may take the way of a missing feature.
static bool lacks(bool has) {
    expect(has || !getenv("EVERY_FEATURE"), "this driver should have every feature");
    return !has;
}

static void expect_probe(const rig *r, fr_shader *probe, fr_vec4 wanted, double tolerance) {
    float seen[4] = {0};
    assert_ok(run_probe(r, probe, seen));
    assert_vec3(fr_v3(seen[0], seen[1], seen[2]), fr_xyz(wanted), tolerance);
    assert_near(seen[3], wanted.w, tolerance);
}

static fr_status try_shader(const rig *r, fr_shader_desc desc) {
    fr_shader *shader;
    desc.folder = ".";
    const fr_status status = fr_shader_create(r->renderer, &desc, &shader);
    fr_shader_destroy(shader);
    return status;
}

// Two texels: black and white.
static fr_image black_and_white(const rig *r) {
    return make_image(r, (fr_image_desc){.width = 2,
                                         .height = 1,
                                         .format = BYTES,
                                         .texels = (uint8_t[]){0, 0, 0, 0, 255, 255, 255, 255}});
}

TEST(ordinary_hlsl_is_taken_with_its_entry_points_and_registers) {
    write_text(
        "own.hlsl",
        "Texture2D ramp : register(t0); SamplerState smooth : register(s0);\n"
        "Texture2D<float> shadows : register(t1); SamplerComparisonState comparing : register(s1);\n"
        "StructuredBuffer<float> first : register(t2); StructuredBuffer<float> second : register(t3);\n"
        "cbuffer Place : register(b0) { float scale, u; };\n"
        "float4 corners(uint id : SV_VertexID) : SV_Position { return float4(scale * float2(id & 1, id >> 1) "
        "- 1, 0, 1); }\n"
        "float4 shade() : SV_Target { return float4(ramp.SampleLevel(smooth, float2(u, 0.5), 0).r, "
        "shadows.SampleCmpLevelZero(comparing, 0.5, 0.25), first[0], second[0]); }\n"
        "float4 plain() : SV_Target { return 3; }\n");
    succeed("for entry in vert:corners frag:shade frag:plain; do glslc -x hlsl -fshader-stage=${entry%:*} "
            "-fentry-point=${entry#*:} own.hlsl -o ${entry#*:}.spv || exit; done; "
            "spirv-link --target-env spv1.0 corners.spv shade.spv plain.spv -o all.spv");
    rig r = small_rig();
    fr_image ramp = black_and_white(&r);
    fr_image shadows =
        make_image(&r, (fr_image_desc){.width = 1, .height = 1, .format = VK_FORMAT_D32_SFLOAT});
    const fr_shader_desc descs[] = {{.vertex = "corners.spv", .fragment = "shade.spv"},
                                    {.vertex = "all.spv", .fragment = "all.spv:shade"}};
    for (int i = 0; i < 6; i++) {
        fr_shader *shader = make_shader(&r, descs[i % 2]);
        fr_begin_frame(r.renderer);
        fr_begin_pass_with(r.renderer, &(fr_pass){.depth = {.image = &shadows, .clear = {0.5}}});
        fr_end_pass(r.renderer);
        fr_bind_image(r.renderer, "ramp", &ramp, &(fr_sampling){.nearest = i / 2 == 1});
        fr_bind_image(r.renderer, "shadows", &shadows, NULL);
        fr_bind_values(r.renderer, "Place", (float[]){4, 0.625f}, sizeof(float[2]));
        fr_bind_values(r.renderer, "first", &(float){7}, sizeof(float));
        fr_bind_values(r.renderer, "second", &(float){8}, sizeof(float));
        if (i / 2 == 2) {
            fr_bind_sampler(r.renderer, "smooth", &(fr_sampling){.nearest = true});
            fr_bind_sampler(r.renderer, "comparing", &(fr_sampling){.compare = FR_COMPARE_GREATER});
        }
        // u lies three quarters of the way from one texel's centre to the other's.
        expect_probe(&r, shader, (fr_vec4){i < 2 ? 0.75 : 1, i < 4, 7, 8}, 0.01);
        fr_shader_destroy(shader);
    }
    fr_shader *plain =
        make_shader(&r, (fr_shader_desc){.fragment = "all.spv:plain"}); // which needs nothing bound
    fr_begin_frame(r.renderer);
    expect_probe(&r, plain, (fr_vec4){3, 3, 3, 3}, 0);
    assert_fails(try_shader(&r, (fr_shader_desc){.fragment = "all.spv"}), FR_ERROR_SHADER,
                 "shade, plain; choose one");
    assert_fails(try_shader(&r, (fr_shader_desc){.fragment = "all.spv:shine"}), FR_ERROR_SHADER,
                 "no fragment entry point `shine`");
    assert_fails(try_shader(&r, (fr_shader_desc){.fragment = "corners.spv"}), FR_ERROR_SHADER,
                 "not a fragment shader");
    fr_shader_destroy(plain);
    fr_image_destroy(r.device, &ramp);
    fr_image_destroy(r.device, &shadows);
    close_rig(&r);
}

TEST(arrays_of_textures_may_be_sized_or_not) {
    enum { MANY = 10 };
    rig r = small_rig();
    fr_image images[MANY];
    for (int i = 0; i < MANY; i++)
        images[i] = make_image(
            &r,
            (fr_image_desc){.width = 1, .height = 1, .format = FLOATS, .texels = (float[4]){(float)i + 1}});
    fr_shader *sized = probe_shader(&r,
                                    "layout(set = 3, binding = 0) uniform sampler2D some[3];\n#define AT(i) "
                                    "texelFetch(some[i], ivec2(0), 0).r",
                                    "vec4(AT(0), AT(1), AT(2), 0)");
    fr_begin_frame(r.renderer);
    fr_bind_images(r.renderer, "some", &images[4], 2, NULL);
    expect_probe(&r, sized, (fr_vec4){5, 6, 5, 0}, 0);
    fr_begin_frame(r.renderer);
    fr_bind_images(r.renderer, "some", images, 4, NULL);
    assert_fails(run_probe(&r, sized, (float[4]){0}), FR_ERROR_ARGUMENT,
                 "declared with 3 images, and 4 are bound");

    write_glsl(
        "unsized.frag",
        "#extension GL_EXT_nonuniform_qualifier : require\n"
        "layout(set = 3, binding = 0) uniform texture2D many[]; layout(set = 3, binding = 1) uniform sampler "
        "any;\n"
        "layout(set = 3, binding = 2) uniform Which { int which; }; layout(location = 0) out vec4 result;\n"
        "void main() { result = texelFetch(sampler2D(many[which], any), ivec2(0), 0); }");
    const fr_shader_desc desc = {.fragment = "unsized.frag"};
    if (lacks(fr_device_features(r.device)->vulkan12.runtimeDescriptorArray)) {
        assert_fails(try_shader(&r, desc), FR_ERROR_UNSUPPORTED, "lacks runtimeDescriptorArray");
    } else {
        fr_shader *unsized = make_shader(&r, desc);
        for (int32_t last = 0; last < MANY; last += 3) {
            fr_begin_frame(r.renderer);
            fr_bind_images(r.renderer, "many", images, (uint32_t)last + 1, NULL);
            fr_bind_values(r.renderer, "Which", &last, sizeof last);
            expect_probe(&r, unsized, (fr_vec4){last + 1, 0, 0, 0}, 0);
        }
        fr_shader_destroy(unsized);
    }
    for (int i = 0; i < MANY; i++)
        fr_image_destroy(r.device, &images[i]);
    fr_shader_destroy(sized);
    close_rig(&r);
}

TEST(a_3d_image_is_filled_filtered_written_and_read) {
    rig r = small_rig();
    uint8_t texels[2][2][2][4] = {0}; // red is 0 in the first slice and 200 in the second
    for (int i = 0; i < 4; i++)
        texels[1][i / 2][i % 2][0] = 200;
    fr_image given = make_image(
        &r,
        (fr_image_desc){.width = 2, .height = 2, .depth = 2, .format = BYTES, .levels = 2, .texels = texels});
    fr_image written = make_image(
        &r, (fr_image_desc){.width = 1, .height = 1, .depth = 5, .format = FLOATS, .storage = true});
    write_glsl(
        "fill.comp",
        "layout(set = 3, binding = 0, rgba32f) writeonly uniform image3D written;\n"
        "void main() { imageStore(written, ivec3(gl_GlobalInvocationID), vec4(gl_GlobalInvocationID.z)); }");
    fr_shader *fill = make_shader(&r, (fr_shader_desc){.compute = "fill.comp"});
    fr_shader *probe =
        probe_shader(&r,
                     "layout(set = 3, binding = 0) uniform sampler3D given; layout(set = 3, binding = 1) "
                     "uniform sampler3D written;",
                     "vec4(255 * textureLod(given, vec3(0.5, 0.5, 0.625), 0).r, 255 * texelFetch(given, "
                     "ivec3(0), 1).r, texelFetch(written, ivec3(0, 0, 3), 0).rg)");
    fr_begin_frame(r.renderer);
    fr_bind_image(r.renderer, "given", &given, NULL);
    fr_bind_image(r.renderer, "written", &written, NULL);
    fr_dispatch(r.renderer, fill, 1, 1, 5);
    expect_probe(&r, probe, (fr_vec4){150, 100, 3, 3}, 1.5);
    float slice[4];
    assert_ok(fr_read_texels(r.renderer, &written, 4, 0, slice, sizeof slice));
    assert_near(slice[0], 4, 0);

    fr_image flat = black_and_white(&r);
    fr_begin_frame(r.renderer);
    fr_bind_image(r.renderer, "given", &flat, NULL);
    assert_fails(run_probe(&r, probe, slice), FR_ERROR_ARGUMENT, "declared as 3D");
    fr_begin_frame(r.renderer);
    fr_begin_pass_with(r.renderer, &(fr_pass){.colors = {{.image = &given}}});
    assert_fails(fr_end_frame(r.renderer), FR_ERROR_ARGUMENT, "cannot be a colour attachment");
    fr_image_destroy(r.device, &flat);
    fr_image_destroy(r.device, &given);
    fr_image_destroy(r.device, &written);
    fr_shader_destroy(fill);
    fr_shader_destroy(probe);
    close_rig(&r);
}

// A BC1 block is two 5:6:5 colours, and two bits for each texel to choose between them.
TEST(bc_textures_come_with_their_levels) {
    enum { RED = 0xF800, GREEN = 0x07E0, BLUE = 0x001F };
    static const uint16_t blocks[][4] = {{RED},         {GREEN},        {BLUE},
                                         {RED | GREEN}, {GREEN | BLUE}, {RED | BLUE}}; // 6x5, 3x2 and 1x1
    rig r = small_rig();
    fr_image packed = make_image(
        &r,
        (fr_image_desc){
            .width = 6, .height = 5, .levels = 3, .format = VK_FORMAT_BC1_RGB_UNORM_BLOCK, .texels = blocks});
    fr_shader *probe =
        probe_shader(&r,
                     "layout(set = 3, binding = 0) uniform sampler2D blocks;\n#define AT(x, y, level) "
                     "dot(texelFetch(blocks, ivec2(x, y), level).rgb, vec3(100, 10, 1))",
                     "vec4(AT(5, 0, 0), AT(3, 4, 0), AT(2, 1, 1), AT(0, 0, 2))");
    fr_begin_frame(r.renderer);
    fr_bind_image(r.renderer, "blocks", &packed, NULL);
    expect_probe(&r, probe, (fr_vec4){10, 1, 11, 101}, 0.01);
    assert_fails(fr_read_texels(r.renderer, &packed, 0, 0, (char[256]){0}, 256), FR_ERROR_ARGUMENT,
                 "compressed");
    fr_image_destroy(r.device, &packed);
    fr_shader_destroy(probe);
    close_rig(&r);
}

TEST(multiview_draws_to_each_layer) {
    rig r = small_rig();
    fr_image eyes = make_image(&r, (fr_image_desc){.width = 1, .height = 1, .layers = 3, .format = FLOATS});
    // Mesa 22 draws a clipped triangle to the first view only, so this one stays within the picture.
    write_glsl("eye.vert", "void main() { gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * "
                           "1.4 - 0.5, 0.5, 1); }");
    write_glsl("eye.frag", "#extension GL_EXT_multiview : require\nlayout(location = 0) out vec4 result; "
                           "void main() { result = vec4(gl_ViewIndex + 5); }");
    fr_shader *shader = make_shader(&r, (fr_shader_desc){.vertex = "eye.vert", .fragment = "eye.frag"});
    fr_begin_frame(r.renderer);
    fr_begin_pass_with(r.renderer, &(fr_pass){.colors = {{.image = &eyes, .layer = 1}}, .views = 2});
    fr_draw_fullscreen(r.renderer, shader);
    fr_end_pass(r.renderer);
    assert_ok(fr_end_frame(r.renderer));
    for (int layer = 1; layer < 3; layer++) {
        float texel[4];
        assert_ok(fr_read_texels(r.renderer, &eyes, layer, 0, texel, sizeof texel));
        assert_near(texel[0], layer + 4, 0);
    }
    fr_begin_frame(r.renderer);
    fr_begin_pass_with(r.renderer, &(fr_pass){.colors = {{.image = &eyes, .layer = 1}}, .views = 3});
    assert_fails(fr_end_frame(r.renderer), FR_ERROR_ARGUMENT, "each of its 3 views");
    fr_image_destroy(r.device, &eyes);
    fr_shader_destroy(shader);
    close_rig(&r);
}

TEST(each_attachment_blends_by_its_own_factors) {
    rig r = small_rig();
    write_glsl("three.frag", "layout(location = 0) out vec4 results[3];\nvoid main() { results = "
                             "vec4[](vec4(0.25), vec4(0.25), vec4(0.25)); }");
    fr_shader_desc desc = {.fragment = "three.frag", .blend = FR_BLEND_ADD};
    desc.blend_factors[1] = (fr_blend_factors){.destination = VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR,
                                               .source_alpha = VK_BLEND_FACTOR_ONE};
    desc.blend_factors[2] = (fr_blend_factors){.source = VK_BLEND_FACTOR_ONE,
                                               .destination = VK_BLEND_FACTOR_ONE,
                                               .operation = VK_BLEND_OP_REVERSE_SUBTRACT};
    fr_shader *shader = make_shader(&r, desc);
    fr_image images[3];
    fr_pass pass = {0};
    for (int i = 0; i < 3; i++) {
        images[i] = make_image(&r, (fr_image_desc){.width = 1, .height = 1, .format = BYTES});
        pass.colors[i] = (fr_attachment){.image = &images[i], .clear = {0.6, 0, 0, 0.6}};
    }
    fr_begin_frame(r.renderer);
    fr_begin_pass_with(r.renderer, &pass);
    fr_draw_fullscreen(r.renderer, shader);
    fr_end_pass(r.renderer);
    assert_ok(fr_end_frame(r.renderer));
    const double wanted[3][2] = {{0.85, 0.85}, {0.45, 0.25}, {0.35, 0}};
    for (int i = 0; i < 3; i++) {
        uint8_t texel[4];
        assert_ok(fr_read_texels(r.renderer, &images[i], 0, 0, texel, sizeof texel));
        assert_near(texel[0] / 255.0, wanted[i][0], 0.01);
        assert_near(texel[3] / 255.0, wanted[i][1], 0.01);
        fr_image_destroy(r.device, &images[i]);
    }
    fr_shader_destroy(shader);
    close_rig(&r);
}

// Three pixels in a row, each filled by a square at its own z.
static void draw_squares(const rig *r, fr_shader *shader, const double z[3]) {
    static const float corners[6][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 0, 0}, {1, 1, 0}, {0, 1, 0}};
    for (int i = 0; i < 3; i++)
        fr_draw(r->renderer, shader,
                &(fr_draw_desc){.count = 6, .vertices = corners, .model = fr_translation(fr_v3(i, 0, z[i]))});
}

static fr_shader *square_shader(const rig *r, const char *fragment, fr_depth_test test) {
    write_glsl("square.vert", "#include <push.glsl>\nlayout(location = 0) in vec3 p; void main() { "
                              "gl_Position = project(push.modelView * vec4(p, 1)); }");
    write_glsl("white.frag", "layout(location = 0) out vec4 result; void main() { result = vec4(1); }");
    return make_shader(r, (fr_shader_desc){.vertex = "square.vert",
                                           .fragment = fragment,
                                           .attributes = {VK_FORMAT_R32G32B32_SFLOAT},
                                           .depth_test = test});
}

// "x" for each pixel that was drawn.
static const char *end_and_read(const rig *r) {
    uint8_t rgba[3][4];
    fr_end_pass(r->renderer);
    assert_ok(fr_end_frame(r->renderer));
    assert_ok(fr_read_color(r->target, rgba[0]));
    return format("%c%c%c", rgba[0][3] ? 'x' : '-', rgba[1][3] ? 'x' : '-', rgba[2][3] ? 'x' : '-');
}

static fr_view begin_row(const rig *r, fr_convention convention) {
    const fr_camera camera = {{0, 0, 0}, {0, 0, -1}, {0, 1, 0}, fr_orthographic(0, 3, 0, 1, 1, 9)};
    const fr_view view = fr_make_view(&camera, convention, (fr_rect){0, 0, 3, 1});
    const fr_pass pass = fr_target_pass(r->target, (fr_color){0}, view.state.clear_depth);
    fr_begin_frame(r->renderer);
    fr_begin_pass_with(r->renderer, &pass);
    fr_begin_view(r->renderer, &view);
    return view;
}

TEST(every_depth_test_means_the_same_under_reversed_z) {
    static const char *const passing[] = {"x--", "x--", "xx-", "-x-", "x-x", "-xx", "--x", "xxx", "---"};
    rig r;
    assert_ok(open_rig(&r, empty_scene(), (fr_target_desc){.width = 3, .height = 1}, NULL));
    fr_shader *depth_only = square_shader(&r, NULL, FR_DEPTH_TEST_OF_VIEW);
    for (fr_depth_test test = FR_DEPTH_TEST_OF_VIEW; test <= FR_DEPTH_TEST_NEVER; test++) {
        fr_shader *shader = square_shader(&r, "white.frag", test);
        for (int reversed = 0; reversed < 2; reversed++) {
            begin_row(&r, (fr_convention){.reversed_z = reversed});
            draw_squares(&r, depth_only, (double[]){-5, -5, -5});
            draw_squares(&r, shader, (double[]){-4, -5, -6});
            assert_string_equal(end_and_read(&r), passing[test]);
        }
        fr_shader_destroy(shader);
    }

    // A bias toward the eye lets an equal depth pass, for that draw alone.
    fr_shader *shader = square_shader(&r, "white.frag", FR_DEPTH_TEST_OF_VIEW);
    fr_view view = begin_row(&r, (fr_convention){0});
    draw_squares(&r, depth_only, (double[]){-5, -5, -5});
    view.state.depth_bias.constant = -8;
    fr_set_view(r.renderer, &view);
    draw_squares(&r, shader, (double[]){-4, -5, -6});
    assert_string_equal(end_and_read(&r), "xx-");
    fr_shader_destroy(shader);
    fr_shader_destroy(depth_only);
    close_rig(&r);
}

TEST(a_clamp_keeps_a_node_that_lies_wholly_before_near) {
    fr_scene *scene = empty_scene();
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_box(scene, fr_v3(1, 1, 1)),
                                        .transform = fr_translation(fr_v3(1.5, 0.5, 3))});
    rig r;
    assert_ok(open_rig(&r, scene, (fr_target_desc){.width = 3, .height = 1}, NULL));
    write_glsl("white.frag", "layout(location = 0) out vec4 result; void main() { result = vec4(1); }");
    fr_shader *shader = make_shader(&r, (fr_shader_desc){.fragment = "white.frag", .for_meshes = true});
    for (int clamps = 0; clamps < 2; clamps++) {
        begin_row(&r, (fr_convention){.depth_clamp = clamps});
        fr_draw_scene_with(r.renderer, r.gpu_scene, &(fr_scene_drawing){.shader = shader});
        assert_string_equal(end_and_read(&r), clamps ? "-x-" : "---");
    }
    fr_shader_destroy(shader);
    close_rig(&r);
}

TEST(a_buffer_is_reached_through_its_address) {
    rig r = small_rig();
    const fr_buffer_desc desc = {.name = "numbers",
                                 .size = 16,
                                 .usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT,
                                 .data = (float[]){1, 2, 3, 4}};
    const char *block = "#extension GL_EXT_buffer_reference : require\nlayout(buffer_reference) buffer "
                        "Numbers { vec4 all; };\n"
                        "layout(set = 3, binding = 0) uniform Pointer { Numbers numbers; };";
    fr_buffer buffer;
    assert_ok(fr_buffer_create(r.device, &desc, &buffer));
    write_glsl("double.comp", format("%s\nvoid main() { numbers.all *= 2; }", block));
    fr_shader *doubling = make_shader(&r, (fr_shader_desc){.compute = "double.comp"});
    fr_shader *probe = probe_shader(&r, block, "numbers.all");
    fr_begin_frame(r.renderer);
    fr_bind_values(r.renderer, "Pointer", &buffer.address, sizeof buffer.address);
    fr_dispatch(r.renderer, doubling, 1, 1, 1);
    expect_probe(&r, probe, (fr_vec4){2, 4, 6, 8}, 0);
    fr_buffer_destroy(r.device, &buffer);
    fr_shader_destroy(doubling);
    fr_shader_destroy(probe);
    close_rig(&r);
}

// Each of the three commands adds a pixel to the row.
static void expect_counted_draws(const rig *r, fr_shader *shader, const void *commands, size_t size) {
    fr_buffer buffer, counts;
    assert_ok(fr_buffer_create(
        r->device, &(fr_buffer_desc){.name = "commands", .size = size, .data = commands}, &buffer));
    assert_ok(fr_buffer_create(
        r->device, &(fr_buffer_desc){.name = "counts", .size = 8, .data = (uint32_t[]){0, 2}}, &counts));
    begin_row(r, (fr_convention){0});
    fr_draw(r->renderer, shader,
            &(fr_draw_desc){
                .indirect = {.buffer = &buffer, .count = 3, .count_buffer = &counts, .count_offset = 4}});
    if (lacks(fr_device_features(r->device)->vulkan12.drawIndirectCount))
        assert_fails(fr_end_frame(r->renderer), FR_ERROR_UNSUPPORTED, "lacks drawIndirectCount");
    else
        assert_string_equal(end_and_read(r), "xx-");
    begin_row(r, (fr_convention){0});
    fr_draw(r->renderer, shader, &(fr_draw_desc){.indirect = {.buffer = &buffer, .count = 3}});
    assert_string_equal(end_and_read(r), "xxx");
    fr_buffer_destroy(r->device, &buffer);
    fr_buffer_destroy(r->device, &counts);
}

TEST(indirect_draws_take_their_count_from_a_buffer) {
    rig r;
    assert_ok(open_rig(&r, empty_scene(), (fr_target_desc){.width = 3, .height = 1}, NULL));
    write_glsl("white.frag", "layout(location = 0) out vec4 result; void main() { result = vec4(1); }");
    const char *corner = "#include <push.glsl>\nvec4 corner(uint pixel, uint i) { return "
                         "project(push.modelView * vec4(pixel + 0.25 + (i & 1), 0.25 + (i >> 1), -5, 1)); }";
    write_glsl(
        "row.vert",
        format("%s\nvoid main() { gl_Position = corner(gl_VertexIndex / 3, gl_VertexIndex %% 3); }", corner));
    fr_shader *shader = make_shader(&r, (fr_shader_desc){.vertex = "row.vert", .fragment = "white.frag"});
    const VkDrawIndirectCommand triangles[] = {{3, 1, 0, 0}, {3, 1, 3, 0}, {3, 1, 6, 0}};
    expect_counted_draws(&r, shader, triangles, sizeof triangles);
    fr_shader_destroy(shader);

    write_glsl(
        "row.mesh",
        format(
            "#extension GL_EXT_mesh_shader : require\n%s\nlayout(triangles, max_vertices = 3, max_primitives "
            "= 1) out;\n"
            "void main() { SetMeshOutputsEXT(3, 1); gl_PrimitiveTriangleIndicesEXT[0] = uvec3(0, 1, 2);\n"
            "for (uint i = 0; i < 3; i++) gl_MeshVerticesEXT[i].gl_Position = corner(gl_WorkGroupID.x, i); }",
            corner));
    const fr_shader_desc desc = {.mesh = "row.mesh", .fragment = "white.frag"};
    if (lacks(fr_device_describe(r.device)->mesh_shaders)) {
        assert_fails(try_shader(&r, desc), FR_ERROR_UNSUPPORTED, "lacks meshShader");
    } else {
        const VkDrawMeshTasksIndirectCommandEXT groups[] = {{1, 1, 1}, {2, 1, 1}, {3, 1, 1}};
        shader = make_shader(&r, desc);
        expect_counted_draws(&r, shader, groups, sizeof groups);
        fr_shader_destroy(shader);
    }
    assert_fails(try_shader(&r, (fr_shader_desc){.mesh = "row.mesh", .vertex = "row.vert"}),
                 FR_ERROR_ARGUMENT, "takes the place of `vertex`");
    close_rig(&r);
}

static void cast_at_two_instances(const rig *r, const fr_acceleration *triangle, fr_shader *probe) {
    const fr_acceleration_instance instances[] = {
        {.of = triangle}, {.of = triangle, .transform = fr_translation(fr_v3(0, 0, 2))}};
    fr_acceleration world, refused;
    assert_ok(fr_acceleration_create(
        r->device, &(fr_acceleration_desc){.instances = instances, .instance_count = 2}, &world));
    fr_begin_frame(r->renderer);
    fr_bind_acceleration(r->renderer, "world", &world);
    expect_probe(r, probe, (fr_vec4){3, 1, 0, 0}, 1e-5);
    fr_begin_frame(r->renderer);
    fr_bind_acceleration(r->renderer, "world", triangle);
    assert_fails(fr_end_frame(r->renderer), FR_ERROR_ARGUMENT, "not one of instances");
    const fr_acceleration_desc nested = {.instances = &(fr_acceleration_instance){.of = &world},
                                         .instance_count = 1};
    assert_fails(fr_acceleration_create(r->device, &nested, &refused), FR_ERROR_ARGUMENT, "of triangles");
    fr_acceleration_destroy(r->device, &world);
}

TEST(a_ray_finds_the_nearest_instance) {
    rig r = small_rig();
    write_text("ray.frag", "#version 460\n#extension GL_EXT_ray_query : require\n"
                           "layout(set = 3, binding = 0) uniform accelerationStructureEXT world; "
                           "layout(location = 0) out vec4 result;\n"
                           "void main() { rayQueryEXT q; rayQueryInitializeEXT(q, world, 0, 255, vec3(0.2, "
                           "0.2, 5), 0, vec3(0, 0, -1), 9);\n"
                           "while (rayQueryProceedEXT(q)) {}\n"
                           "result = vec4(rayQueryGetIntersectionTEXT(q, true), "
                           "rayQueryGetIntersectionInstanceIdEXT(q, true), 0, 0); }");
    fr_acceleration_desc desc = {.positions = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0}, .vertex_count = 3};
    fr_acceleration triangle, refused;
    if (lacks(fr_device_describe(r.device)->ray_queries)) {
        assert_fails(try_shader(&r, (fr_shader_desc){.fragment = "ray.frag"}), FR_ERROR_UNSUPPORTED,
                     "lacks rayQuery");
        assert_fails(fr_acceleration_create(r.device, &desc, &triangle), FR_ERROR_UNSUPPORTED,
                     "lacks rayQuery");
    } else {
        fr_shader *probe = make_shader(&r, (fr_shader_desc){.fragment = "ray.frag"});
        assert_ok(fr_acceleration_create(r.device, &desc, &triangle));
        cast_at_two_instances(&r, &triangle, probe);
        desc.indices = (uint32_t[]){0, 1, 3};
        desc.index_count = 3;
        assert_fails(fr_acceleration_create(r.device, &desc, &refused), FR_ERROR_ARGUMENT, "vertex 3 of 3");
        fr_acceleration_destroy(r.device, &triangle);
        fr_shader_destroy(probe);
    }
    close_rig(&r);
}

RUN_TESTS(T(ordinary_hlsl_is_taken_with_its_entry_points_and_registers),
          T(arrays_of_textures_may_be_sized_or_not), T(a_3d_image_is_filled_filtered_written_and_read),
          T(bc_textures_come_with_their_levels), T(multiview_draws_to_each_layer),
          T(each_attachment_blends_by_its_own_factors), T(every_depth_test_means_the_same_under_reversed_z),
          T(a_clamp_keeps_a_node_that_lies_wholly_before_near), T(a_buffer_is_reached_through_its_address),
          T(indirect_draws_take_their_count_from_a_buffer), T(a_ray_finds_the_nearest_instance))
