// Each misuse of the library gets a status that names it, or simply works. Either way, validation finds
// nothing, and what is left still draws.
#include "support/rig.h"

enum { SIZE = 16 };

// The steps that the cases are made of.
// clang-format off
typedef enum step {
    STOP,
    // The usual ones.
    FRAME, PASS, VIEW, SCENE, END_PASS, END_FRAME, RENDER, READ, PRESENT, WAIT,
    // Null and zeroed descriptors.
    NULL_TARGET_DESC, ZERO_TARGET_DESC, NULL_CHANGE, NULL_IMAGE_DESC, ZERO_IMAGE_DESC, NO_FORMAT, TOO_MANY_LEVELS,
    NULL_BUFFER_DESC, ZERO_BUFFER_DESC, NULL_PIPELINE_DESC, ZERO_PIPELINE_DESC, NULL_SHADER_DESC, ZERO_SHADER_DESC,
    NULL_MESH, NULL_NODE, NULL_MATERIAL, NULL_TEXTURE, NULL_SCENE, NULL_VIEW, ZERO_VIEW, NULL_PASS, ZERO_PASS,
    NULL_TARGET, NULL_GPU_SCENE, NULL_RENDERER, NULL_PATH, NULL_TEXT,
    // Changing and destroying.
    RESIZE, RELOAD, ADD_NODE, DESTROY_TARGET, DESTROY_GPU_SCENE, DESTROY_SCENE, DESTROY_RENDERER, DESTROY_DEVICE,
    DESTROY_IMAGE, DESTROY_SHADER, NEW_TARGET,
    // Passes and shaders of one's own.
    IMAGE_PASS, MIXED_PASS, MISSING_LAYER, NO_STENCIL, BIND_IMAGE, BIND_VALUES, BIND_TOO_FEW, FULLSCREEN, SCENE_WITH_IT,
    DISPATCH_IT, WRONG_SET, INTEGER_PASS, TEXT, LINES,
    // Raw Vulkan.
    RECORD_MESHES, NULL_COMMANDS,
} step;
// clang-format on

static const struct {
    const char *what;
    step steps[12];
    const char *message; // a part of the first failure; NULL where it simply works
} CASES[] = {
    {"a null target descriptor", {NULL_TARGET_DESC}, "`desc` is NULL"},
    {"a zeroed target descriptor", {ZERO_TARGET_DESC}, "0x0"},
    {"a null change", {NULL_CHANGE}, "`desc` is NULL"},
    {"a null image descriptor", {NULL_IMAGE_DESC}, "`desc` is NULL"},
    {"a zeroed image descriptor", {ZERO_IMAGE_DESC}, "0x0"},
    {"an image with no format", {NO_FORMAT}, "needs a format"},
    {"too many levels", {TOO_MANY_LEVELS}, "cannot have 9 levels"},
    {"a null buffer descriptor", {NULL_BUFFER_DESC}, "`desc` is NULL"},
    {"a zeroed buffer descriptor", {ZERO_BUFFER_DESC}, "size above 0"},
    {"a null pipeline descriptor", {NULL_PIPELINE_DESC}, "`desc` is NULL"},
    {"a zeroed pipeline descriptor", {ZERO_PIPELINE_DESC}, "needs a vertex shader"},
    {"a null shader descriptor", {NULL_SHADER_DESC}, "`desc` is NULL"},
    {"a zeroed shader descriptor", {ZERO_SHADER_DESC}, "needs a vertex or a fragment"},
    {"a null mesh", {NULL_MESH, RENDER}, "needs positions"},
    {"a null node", {NULL_NODE, RENDER}, "node is NULL"},
    {"a null material", {NULL_MATERIAL, RENDER}, "material is NULL"},
    {"a null texture", {NULL_TEXTURE, RENDER}, "no pixels"},
    {"a null scene", {NULL_SCENE}, "`scene` is NULL"},
    {"a null view", {NULL_VIEW}, "fr_make_view"},
    {"a zeroed view", {ZERO_VIEW}, "fr_make_view"},
    {"a null pass", {FRAME, NULL_PASS, END_PASS, END_FRAME}, "needs a first colour"},
    {"a zeroed pass", {FRAME, ZERO_PASS, END_PASS, END_FRAME}, "needs a first colour"},
    {"a null target", {NULL_TARGET}, "target NULL"},
    {"a null GPU scene", {NULL_GPU_SCENE}, "GPU scene is NULL"},
    {"a null renderer", {NULL_RENDERER}, "renderer is NULL"},
    {"a null path", {RENDER, NULL_PATH}, "`path` is NULL"},
    {"null text", {FRAME, PASS, NULL_TEXT, END_PASS, END_FRAME}},

    {"resizing in a pass", {FRAME, PASS, VIEW, RESIZE, SCENE, END_PASS, END_FRAME}},
    {"reading what was resized away",
     {FRAME, PASS, END_PASS, RESIZE, END_FRAME, READ},
     "after a frame that draws it"},
    {"reloading in a pass", {FRAME, PASS, VIEW, SCENE, RELOAD, SCENE, END_PASS, END_FRAME, READ}},
    {"destroying the target in a pass",
     {FRAME, PASS, VIEW, DESTROY_TARGET, SCENE, TEXT, END_PASS, END_FRAME}},
    {"destroying the GPU scene in a pass",
     {FRAME, PASS, VIEW, SCENE, DESTROY_GPU_SCENE, END_PASS, END_FRAME, READ}},
    {"destroying the scene in a pass", {FRAME, PASS, VIEW, SCENE, DESTROY_SCENE, END_PASS, END_FRAME, READ}},
    {"destroying the renderer in a pass", {FRAME, PASS, VIEW, SCENE, DESTROY_RENDERER}},
    {"destroying the device in a pass",
     {FRAME, PASS, VIEW, DESTROY_DEVICE, SCENE, END_PASS, END_FRAME},
     "device has been destroyed"},
    {"destroying an attachment in its pass",
     {FRAME, IMAGE_PASS, VIEW, DESTROY_IMAGE, SCENE, END_PASS, END_FRAME}},
    {"destroying what a draw used",
     {FRAME, IMAGE_PASS, END_PASS, PASS, BIND_IMAGE, BIND_VALUES, FULLSCREEN, DESTROY_SHADER, DESTROY_IMAGE,
      END_PASS, END_FRAME}},
    {"destroying what is in flight", {FRAME, IMAGE_PASS, END_PASS, END_FRAME, DESTROY_IMAGE}},
    {"waiting in a pass", {FRAME, PASS, WAIT, VIEW, SCENE, END_PASS, END_FRAME, READ}},
    {"reading in a frame", {RENDER, FRAME, READ, END_FRAME}, "after a frame has ended"},

    {"the renderer before its objects",
     {RENDER, DESTROY_RENDERER, DESTROY_TARGET, DESTROY_GPU_SCENE, DESTROY_SHADER}},
    {"the device before all else",
     {RENDER, DESTROY_IMAGE, DESTROY_DEVICE, DESTROY_GPU_SCENE, DESTROY_RENDERER}},
    {"a target without its renderer", {RENDER, DESTROY_RENDERER, READ}, "renderer has been destroyed"},
    {"a new target without a device", {DESTROY_DEVICE, NEW_TARGET}, "device has been destroyed"},
    {"drawing a destroyed scene", {DESTROY_SCENE, RENDER}, "scene has been destroyed"},

    {"drawing outside a pass", {FRAME, SCENE, END_FRAME}, "fr_begin_pass"},
    {"text outside a pass", {FRAME, TEXT, END_FRAME}, "fr_begin_pass"},
    {"lines before a view", {FRAME, PASS, LINES, END_PASS, END_FRAME}, "fr_begin_view"},
    {"a pass outside a frame", {PASS, END_PASS, FRAME, END_FRAME}, "outside a frame"},
    {"a pass in a pass", {FRAME, PASS, PASS, END_PASS, END_FRAME}, "pass must end"},
    {"ending a frame in a pass", {FRAME, PASS, END_FRAME}, "pass must end"},
    {"ending a frame twice", {RENDER, END_FRAME}, "after fr_begin_frame"},
    {"a second fr_begin_frame", {FRAME, FRAME, PASS, VIEW, SCENE, END_PASS, END_FRAME, READ}},
    {"a second fr_begin_frame in a pass", {FRAME, PASS, VIEW, SCENE, FRAME, END_FRAME, READ}},
    {"presenting with no window", {FRAME, PASS, END_PASS, PRESENT}, "with a window"},
    {"forgetting fr_scene_update", {ADD_NODE, RENDER, READ}},

    {"raw meshes outside a pass", {FRAME, RECORD_MESHES, END_FRAME}, "within a pass"},
    {"raw meshes with no pipeline", {FRAME, PASS, RECORD_MESHES, END_PASS, END_FRAME}, "bind a pipeline"},
    {"the command buffer of a failed frame",
     {FRAME, SCENE, NULL_COMMANDS, RECORD_MESHES, END_FRAME},
     "fr_begin_pass"},

    {"attachments of two sizes", {FRAME, MIXED_PASS, END_PASS, END_FRAME}, "mixes"},
    {"a layer that is not there", {FRAME, MISSING_LAYER, END_PASS, END_FRAME}, "no layer 2"},
    {"a stencil that is not there", {FRAME, NO_STENCIL, END_PASS, END_FRAME}, "has no stencil"},
    {"an image that is not bound",
     {FRAME, PASS, BIND_VALUES, FULLSCREEN, END_PASS, END_FRAME},
     "`picture`: no image is bound"},
    {"an image that was never drawn",
     {FRAME, PASS, BIND_IMAGE, BIND_VALUES, FULLSCREEN, END_PASS, END_FRAME},
     "holds nothing"},
    {"sampling the attachment",
     {FRAME, IMAGE_PASS, BIND_IMAGE, BIND_VALUES, FULLSCREEN, END_PASS, END_FRAME},
     "attachment of this pass"},
    {"too few values",
     {FRAME, IMAGE_PASS, END_PASS, PASS, BIND_IMAGE, BIND_TOO_FEW, FULLSCREEN, END_PASS, END_FRAME},
     "takes 28 bytes"},
    {"floats into integers",
     {FRAME, INTEGER_PASS, FULLSCREEN, END_PASS, END_FRAME},
     "holds unsigned integers"},
    {"a full-screen shader on meshes",
     {FRAME, PASS, VIEW, SCENE_WITH_IT, END_PASS, END_FRAME},
     "`for_meshes`"},
    {"dispatching a fragment shader", {FRAME, DISPATCH_IT, END_FRAME}, "needs a compute shader"},
    {"a sampler in set 0", {WRONG_SET}, "set = 3"},
};

typedef struct bench {
    rig r;
    fr_view view;
    fr_image image, other;
    fr_shader *shader;
    VkPipelineLayout layout;
    VkPipeline pipeline;
} bench;

static fr_status misdescribe(bench *b, step s) {
    fr_renderer *renderer = b->r.renderer;
    fr_device *device = b->r.device;
    fr_target *target;
    fr_buffer buffer;
    fr_shader *shader;
    fr_gpu_scene *gpu_scene;
    switch (s) {
    case NULL_TARGET_DESC: return fr_target_create(renderer, NULL, &target);
    case ZERO_TARGET_DESC: return fr_target_create(renderer, &(fr_target_desc){0}, &target);
    case NULL_CHANGE: return fr_target_change(b->r.target, NULL);
    case NULL_IMAGE_DESC: return fr_image_create(device, NULL, &b->other);
    case ZERO_IMAGE_DESC: return fr_image_create(device, &(fr_image_desc){0}, &b->other);
    case NO_FORMAT: return fr_image_create(device, &(fr_image_desc){"", 4, 4}, &b->other);
    case TOO_MANY_LEVELS:
        return fr_image_create(device, &(fr_image_desc){"", 4, 4, VK_FORMAT_R8_UNORM, .levels = 9},
                               &b->other);
    case NULL_BUFFER_DESC: return fr_buffer_create(device, NULL, &buffer);
    case ZERO_BUFFER_DESC: return fr_buffer_create(device, &(fr_buffer_desc){0}, &buffer);
    case NULL_PIPELINE_DESC: return fr_pipeline_create(device, NULL, &b->pipeline);
    case ZERO_PIPELINE_DESC: return fr_pipeline_create(device, &(fr_pipeline_desc){0}, &b->pipeline);
    case NULL_SHADER_DESC: return fr_shader_create(renderer, NULL, &shader);
    case ZERO_SHADER_DESC: return fr_shader_create(renderer, &(fr_shader_desc){0}, &shader);
    case NULL_MESH: fr_scene_add_mesh(b->r.scene, NULL); break;
    case NULL_NODE: fr_scene_add_node(b->r.scene, NULL); break;
    case NULL_MATERIAL: fr_scene_add_material(b->r.scene, NULL); break;
    case NULL_TEXTURE: fr_scene_add_texture(b->r.scene, NULL); break;
    case NULL_SCENE: return fr_gpu_scene_create(renderer, NULL, &gpu_scene);
    case NULL_VIEW: return fr_render(renderer, b->r.target, b->r.gpu_scene, NULL);
    case ZERO_VIEW: return fr_render(renderer, b->r.target, b->r.gpu_scene, &(fr_view){0});
    case NULL_PASS: fr_begin_pass_with(renderer, NULL); break;
    case ZERO_PASS: fr_begin_pass_with(renderer, &(fr_pass){0}); break;
    case NULL_TARGET: return fr_render(renderer, NULL, b->r.gpu_scene, &b->view);
    case NULL_GPU_SCENE: return fr_render(renderer, b->r.target, NULL, &b->view);
    case NULL_RENDERER: return fr_render(NULL, b->r.target, b->r.gpu_scene, &b->view);
    case NULL_PATH: return fr_save_png(b->r.target, NULL);
    default: fr_draw_text(renderer, 0, 0, 13, (fr_color){1, 1, 1, 1}, NULL); break;
    }
    return fr_ok();
}

static fr_status change(bench *b, step s) {
    rig *r = &b->r;
    fr_target *target;
    switch (s) {
    case RESIZE: return fr_target_change(r->target, &(fr_target_desc){2 * SIZE, SIZE});
    case RELOAD: return fr_renderer_load_shaders(r->renderer, SOURCE_FOLDER "/shaders");
    case ADD_NODE: // the only one in view
        fr_scene_set_transform(r->scene, (fr_node_id){1}, fr_translation(fr_v3(50, 0, 0)));
        fr_scene_add_node(r->scene, &(fr_node){.mesh = fr_scene_add_box(r->scene, fr_v3(1, 1, 1))});
        break;
    case DESTROY_TARGET: fr_target_destroy(r->target), r->target = NULL; break;
    case DESTROY_GPU_SCENE: fr_gpu_scene_destroy(r->gpu_scene), r->gpu_scene = NULL; break;
    case DESTROY_SCENE: fr_scene_destroy(r->scene), r->scene = NULL; break;
    case DESTROY_RENDERER: fr_renderer_destroy(r->renderer), r->renderer = NULL; break;
    case DESTROY_IMAGE: fr_image_destroy(r->device, &b->image); break;
    case DESTROY_SHADER: fr_shader_destroy(b->shader), b->shader = NULL; break;
    case NEW_TARGET: return fr_target_create(r->renderer, &(fr_target_desc){SIZE, SIZE}, &target);
    default: assert_ok(fr_device_destroy(r->device)), r->device = NULL; break;
    }
    return fr_ok();
}

static fr_shader *shader_of(bench *b) {
    if (!b->shader)
        b->shader = make_shader(&b->r, (fr_shader_desc){.fragment = "own.frag"});
    return b->shader;
}

static fr_image *image_of(bench *b) {
    if (!b->image.handle)
        b->image = make_image(&b->r, (fr_image_desc){.width = SIZE, SIZE, VK_FORMAT_R8G8B8A8_UNORM});
    return &b->image;
}

static fr_status extend(bench *b, step s) {
    fr_renderer *renderer = b->r.renderer;
    const float values[8] = {0};
    if (s == MIXED_PASS || s == INTEGER_PASS)
        b->other = make_image(&b->r, (fr_image_desc){.width = 4, 4, VK_FORMAT_R32_UINT});
    if (s == RECORD_MESHES && !b->layout)
        assert_ok(fr_pipeline_layout_create(b->r.device, "raw", NULL, 0, &b->layout));
    switch (s) {
    case IMAGE_PASS: fr_begin_pass_with(renderer, &(fr_pass){.colors = {{image_of(b)}}}); break;
    case MIXED_PASS: fr_begin_pass_with(renderer, &(fr_pass){.colors = {{image_of(b)}, {&b->other}}}); break;
    case INTEGER_PASS: fr_begin_pass_with(renderer, &(fr_pass){.colors = {{&b->other}}}); break;
    case MISSING_LAYER:
        fr_begin_pass_with(renderer, &(fr_pass){.colors = {{image_of(b), .layer = 2}}});
        break;
    case NO_STENCIL:
        fr_begin_pass_with(renderer, &(fr_pass){.colors = {{image_of(b)}}, .stencil = true});
        break;
    case BIND_IMAGE: fr_bind_image(renderer, "picture", image_of(b), NULL); break;
    case BIND_VALUES: fr_bind_values(renderer, "Values", values, sizeof values); break;
    case BIND_TOO_FEW: fr_bind_values(renderer, "Values", values, sizeof(float[6])); break;
    case FULLSCREEN: fr_draw_fullscreen(renderer, shader_of(b)); break;
    case SCENE_WITH_IT:
        fr_draw_scene_with(renderer, b->r.gpu_scene, &(fr_scene_drawing){shader_of(b)});
        break;
    case DISPATCH_IT: fr_dispatch(renderer, shader_of(b), 1, 1, 1); break;
    case WRONG_SET:
        return fr_shader_create(renderer, &(fr_shader_desc){".", .fragment = "set0.frag"}, &b->shader);
    case TEXT: fr_draw_text(renderer, 0, 0, 13, (fr_color){1, 1, 1, 1}, "a"); break;
    case LINES: fr_draw_lines(renderer, (fr_vec3[]){{0, 0, 0}, {1, 1, 1}}, 2, (fr_color){1, 1, 1, 1}); break;
    case RECORD_MESHES: fr_record_meshes(renderer, b->r.gpu_scene, b->layout, &b->view); break;
    default:
        assert_null(fr_frame_commands(renderer));
        fr_set_view_state(NULL, &b->view);
        fr_push_matrices(NULL, b->layout, &b->view, fr_mat4_identity());
        fr_image_barrier(NULL, image_of(b), FR_USE_COLOR);
        fr_begin_label(b->r.device, NULL, "label");
        fr_end_label(b->r.device, NULL);
    }
    return fr_ok();
}

// What is read must show the box.
static fr_status read_picture(const bench *b) {
    uint8_t rgba[2 * SIZE * SIZE][4];
    FR_TRY(fr_read_color(b->r.target, rgba[0]));
    assert_true(rgba[SIZE * SIZE / 2 + SIZE / 2][0] > 100);
    return fr_ok();
}

static fr_status take(bench *b, step s) {
    fr_renderer *renderer = b->r.renderer;
    switch (s) {
    case FRAME: fr_begin_frame(renderer); break;
    case PASS: fr_begin_pass(renderer, b->r.target, (fr_color){0, 0, 0, 1}, 1); break;
    case VIEW: fr_begin_view(renderer, &b->view); break;
    case SCENE: fr_draw_scene(renderer, b->r.gpu_scene); break;
    case END_PASS: fr_end_pass(renderer); break;
    case END_FRAME: return fr_end_frame(renderer);
    case RENDER: return fr_render(renderer, b->r.target, b->r.gpu_scene, &b->view);
    case READ: return read_picture(b);
    case PRESENT: return fr_present_frame(renderer, b->r.target, NULL);
    case WAIT: return fr_renderer_wait(renderer);
    default: return s < RESIZE ? misdescribe(b, s) : s < IMAGE_PASS ? change(b, s) : extend(b, s);
    }
    return fr_ok();
}

TEST(each_misuse_is_named_or_works) {
    write_glsl("own.frag",
               "layout(set = 3, binding = 0) uniform sampler2D picture; layout(set = 3, binding = 1) uniform "
               "Values { vec3 a, b; };"
               "layout(location = 0) out vec4 c; void main() { c = texture(picture, a.xy + b.xy); }");
    write_glsl("set0.frag", "layout(binding = 0) uniform sampler2D picture; layout(location = 0) out vec4 c; "
                            "void main() { c = texture(picture, vec2(0)); }");
    const fr_camera camera = {{0, 0, 4}, {0, 0, 0}, {0, 1, 0}, fr_perspective(1, 1, 1, 9)};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        print_message("%s\n", CASES[i].what);
        bench b = {.view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, SIZE, SIZE})};
        fr_scene *scene = empty_scene();
        fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_box(scene, fr_v3(1, 1, 1))});
        assert_ok(open_rig(&b.r, scene, (fr_target_desc){SIZE, SIZE}, NULL));
        fr_status first = fr_ok();
        for (const step *s = CASES[i].steps; *s != STOP; s++) {
            const fr_status status = take(&b, *s);
            first = first.code == FR_OK ? status : first;
        }
        expect(CASES[i].message ? first.code != FR_OK && strstr(first.message, CASES[i].message)
                                : first.code == FR_OK,
               "%s gave \"%s\"", CASES[i].what, first.message);
        if (b.r.device && b.r.renderer && b.r.target && b.r.scene && b.r.gpu_scene) {
            assert_ok(fr_target_change(b.r.target, &(fr_target_desc){SIZE, SIZE}));
            assert_ok(take(&b, RENDER));
            assert_ok(take(&b, READ));
        }
        if (b.layout) {
            vkDestroyPipeline(fr_device_vulkan(b.r.device)->device, b.pipeline, NULL);
            vkDestroyPipelineLayout(fr_device_vulkan(b.r.device)->device, b.layout, NULL);
        }
        fr_image_destroy(b.r.device, &b.image);
        fr_image_destroy(b.r.device, &b.other);
        close_rig(&b.r);
        fr_shader_destroy(b.shader);
    }
}

TEST(a_null_device_descriptor_takes_the_defaults) {
    fr_device *device;
    assert_ok(fr_device_create(NULL, &device));
    assert_ok(fr_device_destroy(device));
    assert_fails(fr_device_create(&(fr_device_desc){.surface = &(fr_surface_source){0}}, &device),
                 FR_ERROR_ARGUMENT, "fr_window_surface");
}

RUN_TESTS(T(each_misuse_is_named_or_works), T(a_null_device_descriptor_takes_the_defaults))
