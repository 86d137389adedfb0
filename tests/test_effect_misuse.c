// The table of test_misuse.c, for the effects. Each misuse gets a status that names it, or simply works.
#include "support/rig.h"

#include <frusta/effects/ambient_occlusion.h>
#include <frusta/effects/bloom.h>
#include <frusta/effects/ids.h>
#include <frusta/effects/look.h>
#include <frusta/effects/mirror.h>

enum { SIZE = 16 };

// clang-format off
typedef enum step {
    STOP,
    FRAME, PASS, VIEW, END_PASS, END_FRAME, PRESENT, NEW_RENDERER,
    // Each of these calls one function of an effect.
    MAKE_SKY, MAKE_STUDIO, MAKE_MAP, BIND_MAP, BACKDROP, BEGIN_LOOK, FINISH_LIGHT, REPLACE_LIGHT, END_LOOK,
    DRAW_SHADOWS, BIND_SHADOWS,
    DRAW_OCCLUSION, BIND_OCCLUSION, TONE_MAP, BEGIN_IDS, DRAW_IDS, BEGIN_CULLED, DRAW_CULLED, DRAW_SEEN, DRAW_UNSEEN,
    DRAW_PYRAMID, BLOOM, MIRROR,
    STEP_COUNT
} step;
// clang-format on

#define DRAW_DEPTH PASS, END_PASS
#define WHOLE_LOOK BEGIN_LOOK, END_LOOK, END_PASS
#define WHOLE_CULLING BEGIN_CULLED, VIEW, DRAW_CULLED, END_PASS

static const struct {
    const char *what;
    step steps[16];
    const char *message; // a part of the first failure; NULL where it simply works
} CASES[] = {
    {"a look with no environment made", {FRAME, WHOLE_LOOK, END_FRAME}, "call fr_make_studio, fr_make_sky"},
    {"a backdrop with none made", {FRAME, PASS, VIEW, BACKDROP, END_PASS, END_FRAME}, "has not been made"},
    {"no fr_end_look", {FRAME, MAKE_STUDIO, BEGIN_LOOK, END_FRAME}, "followed by fr_end_look"},
    {"fr_end_pass for fr_end_look",
     {FRAME, MAKE_STUDIO, BEGIN_LOOK, END_PASS, END_FRAME},
     "followed by fr_end_look"},
    {"presenting without fr_end_look",
     {FRAME, MAKE_STUDIO, BEGIN_LOOK, END_PASS, PRESENT},
     "followed by fr_end_look"},
    {"fr_begin_look twice",
     {FRAME, MAKE_STUDIO, BEGIN_LOOK, END_PASS, WHOLE_LOOK, END_FRAME},
     "followed by fr_end_look"},
    {"fr_finish_light alone", {FRAME, FINISH_LIGHT, END_FRAME}, "must follow fr_begin_look"},
    {"fr_finish_light twice",
     {FRAME, MAKE_STUDIO, BEGIN_LOOK, FINISH_LIGHT, FINISH_LIGHT, END_LOOK, END_PASS, END_FRAME}},
    {"fr_finish_light for fr_end_look",
     {FRAME, MAKE_STUDIO, BEGIN_LOOK, FINISH_LIGHT, END_FRAME},
     "followed by fr_end_look"},
    {"a light replaced too early",
     {FRAME, MAKE_STUDIO, BEGIN_LOOK, REPLACE_LIGHT, END_LOOK, END_PASS, END_FRAME},
     "must follow fr_finish_light"},
    {"a pass left open before fr_end_look",
     {FRAME, MAKE_STUDIO, BEGIN_LOOK, FINISH_LIGHT, PASS, END_LOOK, END_PASS, END_FRAME},
     "pass must end"},
    {"fr_end_look alone", {FRAME, END_LOOK, END_FRAME}, "must follow fr_begin_look"},
    {"fr_end_look a frame later",
     {FRAME, MAKE_STUDIO, BEGIN_LOOK, FRAME, END_LOOK, END_FRAME},
     "in the same frame"},
    {"shadows that were never drawn", {FRAME, BIND_SHADOWS, END_FRAME}, "must follow fr_draw_shadows"},
    {"shadows within a pass", {FRAME, PASS, DRAW_SHADOWS, END_PASS, END_FRAME}, "pass must end"},
    {"occlusion that was never drawn",
     {FRAME, BIND_OCCLUSION, END_FRAME},
     "must follow fr_draw_ambient_occlusion"},
    {"occlusion before its depth", {FRAME, DRAW_OCCLUSION, END_FRAME}, "depth image that has been drawn"},
    {"a tone map outside a pass", {FRAME, TONE_MAP, END_FRAME}, "fr_begin_pass"},
    {"ids without their pass",
     {FRAME, PASS, VIEW, DRAW_IDS, END_PASS, END_FRAME},
     "must follow fr_begin_id_pass"},
    {"no fr_draw_scene_culled",
     {FRAME, BEGIN_CULLED, END_PASS, END_FRAME},
     "followed by fr_draw_scene_culled"},
    {"culling in a plain pass",
     {FRAME, PASS, VIEW, DRAW_CULLED, END_PASS, END_FRAME},
     "must follow fr_begin_culled_pass"},
    {"culling twice in a frame", {FRAME, WHOLE_CULLING, WHOLE_CULLING, END_FRAME}, "once in each frame"},
    {"a pyramid before any culling",
     {FRAME, PASS, VIEW, DRAW_PYRAMID, END_PASS, END_FRAME},
     "nothing has been drawn"},
    {"bloom within a pass", {FRAME, PASS, BLOOM, END_PASS, END_FRAME}, "pass must end"},
    {"a mirror outside a pass", {FRAME, MIRROR, END_FRAME}, "fr_begin_pass"},

    {"a look after its renderer",
     {NEW_RENDERER, FRAME, MAKE_STUDIO, WHOLE_LOOK, END_FRAME},
     "another renderer"},
    {"a culler after its renderer",
     {FRAME, WHOLE_CULLING, END_FRAME, NEW_RENDERER, FRAME, WHOLE_CULLING, END_FRAME},
     "another renderer"},
    {"ids after their renderer",
     {FRAME, BEGIN_IDS, END_PASS, END_FRAME, NEW_RENDERER, FRAME, BEGIN_IDS, VIEW, DRAW_IDS, END_PASS,
      END_FRAME},
     "another renderer"},
    {"occlusion after its renderer",
     {FRAME, DRAW_DEPTH, DRAW_OCCLUSION, END_FRAME, NEW_RENDERER, FRAME, DRAW_DEPTH, DRAW_OCCLUSION,
      END_FRAME},
     "another renderer"},
    {"a backdrop after its renderer",
     {FRAME, MAKE_SKY, END_FRAME, NEW_RENDERER, FRAME, PASS, VIEW, BIND_MAP, BACKDROP, END_PASS, END_FRAME},
     "another renderer"},
    {"shadows after their renderer",
     {FRAME, DRAW_SHADOWS, END_FRAME, NEW_RENDERER, FRAME, DRAW_SHADOWS, BIND_SHADOWS, END_FRAME}},
};

// What the calls are given. Each may be NULL.
typedef struct arguments {
    fr_renderer *renderer;
    fr_target *target;
    fr_gpu_scene *gpu_scene;
    const fr_view *view;
    fr_look *look;
    fr_culler *culler;
    fr_environment_map *map;
    fr_shadows *shadows;
    fr_ambient_occlusion *occlusion;
    fr_tone_mapper *mapper;
    fr_id_pass *ids;
    fr_bloom *bloom;
} arguments;

typedef struct bench {
    rig r;
    fr_view view;
    fr_environment_map map;
    fr_shadows shadows;
    fr_ambient_occlusion occlusion;
    fr_tone_mapper mapper;
    fr_id_pass ids;
    fr_bloom bloom;
    arguments all;
} bench;

static const fr_target_desc TARGET = {SIZE, SIZE, 1, .keep_depth = true};

static void call_effect(const arguments *a, step s) {
    fr_renderer *renderer = a->renderer;
    const fr_pass pass = fr_target_pass(a->target, (fr_color){0}, 1);
    switch (s) {
    case MAKE_SKY: fr_make_sky(renderer, a->map, (fr_environment){0}); break;
    case MAKE_STUDIO: fr_make_studio(renderer, a->map, fr_v3(0, 1, 0)); break;
    case MAKE_MAP: fr_make_environment_map(renderer, a->map, NULL); break;
    case BIND_MAP: fr_bind_environment_map(renderer, a->map, a->view, 1); break;
    case BACKDROP: fr_draw_backdrop(renderer, a->map, a->view); break;
    case BEGIN_LOOK:
        fr_begin_look(renderer, a->look, a->target, a->gpu_scene, a->view, &(fr_lighting){a->map});
        break;
    case FINISH_LIGHT: fr_finish_light(renderer, a->look); break;
    case REPLACE_LIGHT: fr_replace_light(renderer, a->look, fr_target_color(a->target)); break;
    case END_LOOK: fr_end_look(renderer, a->look); break;
    case DRAW_SHADOWS: fr_draw_shadows(renderer, a->shadows, a->gpu_scene, a->view, fr_v3(0, 1, 0)); break;
    case BIND_SHADOWS: fr_bind_shadows(renderer, a->shadows, a->view, FR_SHADOW_RIGHT); break;
    case DRAW_OCCLUSION:
        fr_draw_ambient_occlusion(renderer, a->occlusion, fr_target_depth(a->target), a->view);
        break;
    case BIND_OCCLUSION: fr_bind_ambient_occlusion(renderer, a->occlusion, a->gpu_scene); break;
    case TONE_MAP:
        fr_tone_map(renderer, a->mapper, fr_target_color(a->target), FR_TONE_NONE, (float[4]){0});
        break;
    case BEGIN_IDS: fr_begin_id_pass(renderer, a->ids, a->target ? &TARGET : NULL); break;
    case DRAW_IDS: fr_draw_ids(renderer, a->ids, a->gpu_scene); break;
    case BEGIN_CULLED: fr_begin_culled_pass(renderer, a->culler, &pass); break;
    case DRAW_CULLED: fr_draw_scene_culled(renderer, a->culler, a->gpu_scene, a->view, NULL); break;
    case DRAW_SEEN: fr_draw_seen(renderer, a->culler, a->gpu_scene, NULL); break;
    case DRAW_UNSEEN: fr_draw_unseen(renderer, a->culler, a->gpu_scene); break;
    case BLOOM: fr_draw_bloom(renderer, a->bloom, fr_target_color(a->target)); break;
    case DRAW_PYRAMID: fr_draw_pyramid(renderer, a->culler); break;
    default: fr_begin_view_with_mirror(renderer, a->gpu_scene, a->view); break;
    }
}

static void replace_renderer(bench *b) {
    rig *r = &b->r;
    fr_gpu_scene_destroy(r->gpu_scene);
    fr_target_destroy(r->target);
    fr_renderer_destroy(r->renderer);
    assert_ok(fr_renderer_create(r->device, &r->renderer));
    assert_ok(fr_target_create(r->renderer, &TARGET, &r->target));
    assert_ok(fr_gpu_scene_create(r->renderer, r->scene, &r->gpu_scene));
    b->all.renderer = r->renderer;
    b->all.target = r->target;
    b->all.gpu_scene = r->gpu_scene;
}

static fr_status take(bench *b, step s) {
    fr_renderer *renderer = b->r.renderer;
    switch (s) {
    case FRAME: fr_begin_frame(renderer); break;
    case PASS: fr_begin_pass(renderer, b->r.target, (fr_color){0}, 1); break;
    case VIEW: fr_begin_view(renderer, &b->view); break;
    case END_PASS: fr_end_pass(renderer); break;
    case END_FRAME: return fr_end_frame(renderer);
    case PRESENT: return fr_present_frame(renderer, b->r.target, NULL);
    case NEW_RENDERER: replace_renderer(b); break;
    default: call_effect(&b->all, s);
    }
    return fr_ok();
}

static void open_bench(bench *b) {
    const fr_camera camera = {{0, 0, 4}, {0, 0, 0}, {0, 1, 0}, fr_perspective(1, 1, 1, 9)};
    *b = (bench){.view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){0, 0, SIZE, SIZE})};
    fr_scene *scene = empty_scene();
    fr_scene_add_node(scene, &(fr_node){.mesh = fr_scene_add_box(scene, fr_v3(1, 1, 1))});
    assert_ok(open_rig(&b->r, scene, TARGET, NULL));
    b->all = (arguments){.renderer = b->r.renderer,
                         .target = b->r.target,
                         .gpu_scene = b->r.gpu_scene,
                         .view = &b->view,
                         .map = &b->map,
                         .shadows = &b->shadows,
                         .occlusion = &b->occlusion,
                         .mapper = &b->mapper,
                         .ids = &b->ids,
                         .bloom = &b->bloom};
    assert_ok(fr_look_create(b->r.renderer, &b->all.look));
    assert_ok(fr_culler_create(b->r.renderer, &b->all.culler));
}

static void destroy_effects(fr_device *device, const arguments *a) {
    fr_look_destroy(device, a->look);
    fr_culler_destroy(device, a->culler);
    fr_environment_map_destroy(device, a->map);
    fr_shadows_destroy(device, a->shadows);
    fr_ambient_occlusion_destroy(device, a->occlusion);
    fr_tone_mapper_destroy(a->mapper);
    fr_id_pass_destroy(device, a->ids);
    fr_bloom_destroy(device, a->bloom);
}

// What is left must still draw. The effects then go after their renderer.
static void close_bench(bench *b) {
    assert_ok(fr_render(b->r.renderer, b->r.target, b->r.gpu_scene, &b->view));
    fr_renderer_destroy(b->r.renderer);
    b->r.renderer = NULL;
    destroy_effects(b->r.device, &b->all);
    close_rig(&b->r);
}

TEST(each_misuse_of_an_effect_is_named_or_works) {
    for (size_t i = 0; i < COUNT(CASES); i++) {
        print_message("%s\n", CASES[i].what);
        bench b;
        open_bench(&b);
        fr_status first = fr_ok();
        for (const step *s = CASES[i].steps; *s != STOP; s++) {
            const fr_status status = take(&b, *s);
            first = first.code == FR_OK ? status : first;
        }
        close_bench(&b);
        expect(CASES[i].message ? strstr(first.message, CASES[i].message) != NULL : first.code == FR_OK,
               "%s gave \"%s\"", CASES[i].what, first.message);
    }
}

TEST(every_function_of_every_effect_takes_null) {
    bench b;
    open_bench(&b);
    arguments no_renderer = b.all;
    no_renderer.renderer = NULL;
    for (step s = MAKE_SKY; s < STEP_COUNT; s++) {
        call_effect(&no_renderer, s);
        call_effect(&(arguments){0}, s);
        fr_begin_frame(b.r.renderer);
        call_effect(&(arguments){.renderer = b.r.renderer}, s);
        assert_fails(fr_end_frame(b.r.renderer), FR_ERROR_ARGUMENT, "");
    }
    destroy_effects(b.r.device, &(arguments){0});
    destroy_effects(NULL, &(arguments){0});
    close_bench(&b);
}

RUN_TESTS(T(each_misuse_of_an_effect_is_named_or_works), T(every_function_of_every_effect_takes_null))
