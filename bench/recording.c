// Times the recording of a frame in which every node has a mesh and a material of its own.
// recording NODES plain|textured|layered driver|stubbed
// Prints the thread's CPU time in ms for a bare loop of pushes and draws, the plain look and the full look,
// and then the full look's draws in a frame.
#include "median.h"

#include <frusta/frusta.h>
#include <frusta/look/full.h>
#include <frusta/pass/raw.h>
#include <frusta/render/draws.h>

#include <string.h>
#include <time.h>

enum { WIDTH = 320, HEIGHT = 180, WARM_UP = 3, FRAMES = 15, TEXTURES = 500 };
typedef enum way { BARE, PLAIN, FULL, WAYS } way;

typedef struct bench {
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_scene *scene;
    fr_gpu_scene *gpu_scene;
    fr_look *look;
    fr_environment_map studio;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    fr_mat4 *places;
    int nodes;
} bench;

static void check(fr_status status) {
    if (status.code != FR_OK) {
        fprintf(stderr, "%s\n", status.message);
        exit(1);
    }
}

static double thread_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

// Boxes on a square of 100 by 100. "layered" gives each a texture and a clear coat of its own.
static void make_scene(bench *b, const char *materials) {
    const int side = (int)ceil(sqrt(b->nodes));
    const double spacing = 100.0 / side;
    check(fr_scene_create(&b->scene));
    for (int i = 0; i < TEXTURES; i++)
        fr_scene_add_texture(
            b->scene, &(fr_texture){.width = 1, .height = 1, .rgba = (uint8_t[]){(uint8_t)i, 200, 90, 255}});
    const fr_mesh cube =
        fr_scene_mesh(b->scene, fr_scene_add_box(b->scene, fr_v3(spacing / 2, spacing, spacing / 2)));
    static const float uvs[256];
    for (int i = 0; i < b->nodes; i++) {
        const int column = i % side, row = i / side;
        fr_mesh mesh = cube;
        fr_material material = fr_make_material(
            (fr_color){(float)column / (float)side, 0.5f, (float)row / (float)side, 1}, 0, 0.5f);
        if (strcmp(materials, "plain") != 0) {
            mesh.uvs = uvs;
            material.maps[FR_MAP_BASE_COLOR].texture.id = 1 + (uint32_t)i % TEXTURES;
            material.maps[FR_MAP_METALLIC_ROUGHNESS].texture.id = 1 + (uint32_t)i / TEXTURES % TEXTURES;
        }
        if (strcmp(materials, "layered") == 0)
            material.layers.clearcoat = (float)(i + 1) / (float)b->nodes;
        b->places[i] = fr_translation(fr_v3(spacing * column - 50, 0, spacing * row - 50));
        fr_scene_add_node(b->scene, &(fr_node){.transform = b->places[i],
                                               .mesh = fr_scene_add_mesh(b->scene, &mesh),
                                               .material = fr_scene_add_material(b->scene, &material)});
    }
    check(fr_scene_update(b->scene));
}

static void make_bare_pipeline(bench *b) {
    fr_pipeline_desc desc = {.name = "bare", .formats = fr_target_formats(b->target)};
    check(fr_compile_shader(SHADER_FOLDER "/ribbon.vert", NULL, &desc.vertex));
    check(fr_compile_shader(SHADER_FOLDER "/ribbon.frag", NULL, &desc.fragment));
    check(fr_pipeline_layout_create(b->device, "bare", NULL, 0, &b->layout));
    desc.layout = b->layout;
    check(fr_pipeline_create(b->device, &desc, &b->pipeline));
    free((void *)desc.vertex.words);
    free((void *)desc.fragment.words);
}

static void do_nothing(void) {}

// All the commands that may come once for each draw.
static void stub_commands(void) {
    vkCmdBindPipeline = (PFN_vkCmdBindPipeline)do_nothing;
    vkCmdBindDescriptorSets = (PFN_vkCmdBindDescriptorSets)do_nothing;
    vkCmdBindVertexBuffers = (PFN_vkCmdBindVertexBuffers)do_nothing;
    vkCmdBindIndexBuffer = (PFN_vkCmdBindIndexBuffer)do_nothing;
    vkCmdPushConstants = (PFN_vkCmdPushConstants)do_nothing;
    vkCmdSetCullMode = (PFN_vkCmdSetCullMode)do_nothing;
    vkCmdSetFrontFace = (PFN_vkCmdSetFrontFace)do_nothing;
    vkCmdSetDepthTestEnable = (PFN_vkCmdSetDepthTestEnable)do_nothing;
    vkCmdSetDepthWriteEnable = (PFN_vkCmdSetDepthWriteEnable)do_nothing;
    vkCmdDraw = (PFN_vkCmdDraw)do_nothing;
    vkCmdDrawIndexed = (PFN_vkCmdDrawIndexed)do_nothing;
}

static void record(bench *b, way how, const fr_view *view) {
    if (how == FULL) {
        const fr_lighting lighting = {.environment = &b->studio, .sun = b->studio.sun};
        fr_begin_look(b->renderer, b->look, b->target, b->gpu_scene, view, &lighting);
        fr_end_look(b->renderer, b->look);
        return;
    }
    const fr_pass pass = fr_target_pass(b->target, fr_default_background(), view->state.clear_depth);
    fr_begin_pass_with(b->renderer, &pass);
    fr_begin_view(b->renderer, view);
    if (how == PLAIN) {
        fr_draw_scene_with(b->renderer, b->gpu_scene, NULL);
        return;
    }
    VkCommandBuffer commands = fr_frame_commands(b->renderer);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, b->pipeline);
    fr_set_view_state(commands, view);
    for (int i = 0; i < b->nodes; i++) {
        fr_push_matrices(commands, b->layout, view, b->places[i]);
        vkCmdDraw(commands, 3, 1, 0, 0);
    }
}

// The camera circles and comes nearer, with every node in view. The time is that from the frame's beginning
// to just before its submit, so it includes resetting the command buffer.
static double time_frame(bench *b, way how, int frame) {
    const double angle = 0.05 * frame, distance = 160 - frame;
    const fr_camera camera = {.eye = {distance * sin(angle), 90, distance * cos(angle)},
                              .up = {0, 1, 0},
                              .volume = fr_perspective(45 * FR_DEGREE, (double)WIDTH / HEIGHT, 50, 300)};
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, WIDTH, HEIGHT});
    const double start = thread_ms();
    fr_begin_frame(b->renderer);
    record(b, how, &view);
    fr_end_pass(b->renderer);
    const double ms = thread_ms() - start;
    check(fr_end_frame(b->renderer));
    check(fr_renderer_wait(b->renderer));
    return ms;
}

static void open_bench(bench *b) {
    check(fr_device_create(NULL, &b->device));
    check(fr_renderer_create(b->device, &b->renderer));
    check(fr_target_create(b->renderer, &(fr_target_desc){.width = WIDTH, .height = HEIGHT}, &b->target));
    check(fr_gpu_scene_create(b->renderer, b->scene, &b->gpu_scene));
    check(fr_look_create(b->renderer, &b->look));
    make_bare_pipeline(b);
    fr_begin_frame(b->renderer);
    fr_make_studio(b->renderer, &b->studio, fr_v3(0, 1, 0));
    check(fr_end_frame(b->renderer));
    check(fr_renderer_wait(b->renderer));
}

int main(int argc, char **argv) {
    bench b = {.nodes = argc == 4 ? (int)strtol(argv[1], NULL, 10) : 0};
    if (b.nodes < 1) {
        fputs("usage: recording NODES plain|textured|layered driver|stubbed\n", stderr);
        return 2;
    }
    fr_tune_heap(SIZE_MAX);
    b.places = calloc((size_t)b.nodes, sizeof *b.places);
    if (!b.places)
        return 1;
    make_scene(&b, argv[2]);
    open_bench(&b);
    if (strcmp(argv[3], "stubbed") == 0)
        stub_commands();
    uint64_t draws = 0;
    for (way how = BARE; how < WAYS; how++) {
        double times[WARM_UP + FRAMES];
        for (int frame = 0; frame < WARM_UP + FRAMES; frame++) {
            times[frame] = time_frame(&b, how, frame);
            draws += how == FULL && frame >= WARM_UP ? fr_renderer_stats(b.renderer).draws : 0;
        }
        printf("%.3f ", median(times + WARM_UP, FRAMES));
    }
    printf("%d\n", (int)(draws / FRAMES));
    free(b.places);
    return 0; // the process's end frees the rest
}
