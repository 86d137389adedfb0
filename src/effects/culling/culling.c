// The two passes of occlusion culling, and the Hi-Z test between them. A piece is a range of clusters.
// shaders/culling has the test itself.
#include "culler.h"

#include <stdlib.h>
#include <string.h>

// A smaller piece is hardly more often hidden, and costs as much to test.
static const double PIECE_PIXELS = 16;

enum { MOST_PIECES = 1 << 20 };

// As test.comp takes it.
typedef struct tested_piece {
    float centre[4], axes[3][4];
    uint32_t index_count, first_index, instance;
    int32_t command;
} tested_piece;

// The commands for the pieces of one draw that the first pass held back.
typedef struct held_back {
    uint64_t frame; // an entry of an earlier one is free
    uint32_t node;  // the first of the draw
    uint32_t first, count;
} held_back;

struct fr_culler {
    fr_pyramid pyramid;
    fr_history history;
    fr_image depth; // for a pass whose own cannot be sampled
    fr_buffer commands;
    fr_shader *test_shader, *unseen_shader, *pyramid_shader;
    tested_piece *pieces;
    held_back *by_node; // a hash table with linear probing, at most half full
    size_t piece_room, node_room;

    fr_pass pass;
    uint64_t begun_in_frame; // 0 once the scene has been drawn
    fr_view view;
    fr_test_slot *slot; // of this frame; NULL where nothing is culled
    uint32_t command_count;
};

// What one walk over the scene draws.
typedef enum step {
    SEEN_BEFORE, // the first pass: what was seen lately
    NEWLY_SEEN,  // the second: the rest, as far as the test lets it through
    ALL_SEEN,    // both, for a later pass
    UNSEEN,      // neither, for a picture of what was culled
} step;

typedef struct walk {
    fr_renderer *renderer;
    fr_culler *culler;
    const fr_scene *scene;
    fr_scene_drawing drawing; // the caller's
    step step;
    uint64_t frame;
} walk;

// How far the GPU's result may be off, as a share of the numbers that went into it. A float rounds by 6e-8,
// and a vertex goes through two matrices, which is eight products and sums.
static const double VERTEX_ROUNDING = 1e-6;
// Interpolating and storing a depth may each be a step or two off, for the surface that hides and the one
// that is hidden.
enum { DEPTH_STEPS = 4 };

// The room doubles, and new entries are zero.
static bool make_room(void *pointer, size_t *room, size_t needed, size_t size) {
    if (needed <= *room)
        return true;
    char *items;
    memcpy(&items, pointer, sizeof items);
    items = realloc(items, 2 * needed * size);
    if (!items)
        return false;
    memset(items + *room * size, 0, (2 * needed - *room) * size);
    memcpy(pointer, &items, sizeof items);
    *room = 2 * needed;
    return true;
}

// Lines, points and displaced meshes reach past their boxes, and blended surfaces are drawn after the test.
static bool is_opaque_surface(const walk *w, const fr_scene_draw *draw) {
    return !draw->displaced && fr_scene_mesh(w->scene, draw->mesh).primitive == FR_TRIANGLES &&
           fr_scene_material(w->scene, draw->material)->alpha != FR_ALPHA_BLEND;
}

// An indirect draw picks one of several nodes by its instance, which a shader of the caller's may not take.
static bool can_cull(const walk *w, const fr_scene_draw *draw) {
    if (!is_opaque_surface(w, draw))
        return false;
    const fr_features *features = fr_device_features(fr_renderer_device(w->renderer));
    return draw->node_count == 1 || (!draw->shader && features->vulkan10.drawIndirectFirstInstance);
}

static tested_piece describe_piece(const fr_piece *piece, const fr_mat4 *to_pixel, int32_t command) {
    tested_piece tested = {
        .index_count = piece->index_count,
        .first_index = piece->first_index,
        .instance = piece->instance,
        .command = command,
    };
    const fr_vec3 low = piece->box->min, high = piece->box->max;
    const double centre[] = {(low.x + high.x) / 2, (low.y + high.y) / 2, (low.z + high.z) / 2};
    const double half[] = {high.x - centre[0], high.y - centre[1], high.z - centre[2]};
    const double magnitude =
        fabs(centre[0]) + fabs(centre[1]) + fabs(centre[2]) + half[0] + half[1] + half[2];
    const double rounding = VERTEX_ROUNDING * magnitude;
    for (int row = 0; row < 4; row++) {
        double sum = to_pixel->m[3][row];
        for (int axis = 0; axis < 3; axis++) {
            sum += to_pixel->m[axis][row] * centre[axis];
            tested.axes[axis][row] = (float)(to_pixel->m[axis][row] * (half[axis] + rounding));
        }
        tested.centre[row] = (float)sum;
    }
    return tested;
}

// The entry that this frame has for a node, or else the free one that it would get.
static held_back *entry_for(const walk *w, fr_node_id node) {
    const fr_culler *c = w->culler;
    size_t at = (node.id * 0x9E3779B1u) % c->node_room;
    while (c->by_node[at].frame == w->frame && c->by_node[at].node != node.id)
        at = (at + 1) % c->node_room;
    return &c->by_node[at];
}

// Every piece is put down for the test. Those that were not seen lately wait for its answer.
static void hold_back_unseen(const walk *w, fr_scene_draw *draw) {
    fr_culler *c = w->culler;
    fr_test_slot *slot = c->slot;
    const size_t needed = slot->count + draw->piece_count;
    if (needed > MOST_PIECES || !make_room(&c->pieces, &c->piece_room, needed, sizeof *c->pieces) ||
        !make_room(&slot->asked, &slot->room, needed, sizeof *slot->asked))
        return;
    const fr_rect at_corner = {0, 0, c->view.rect.width, c->view.rect.height};
    const fr_mat4 eye_to_pixel =
        fr_mat4_mul(fr_viewport_matrix(c->view.state, at_corner), c->view.projection);
    const uint32_t first = c->command_count;
    fr_mat4 to_pixel = {0};
    for (size_t i = 0; i < draw->piece_count; i++) {
        fr_piece *piece = &draw->pieces[i];
        if (i == 0 || piece->to_world != piece[-1].to_world)
            to_pixel = fr_mat4_mul(eye_to_pixel, fr_mat4_mul(c->view.view, *piece->to_world));
        if (piece->skip)
            continue;
        const uint64_t key = fr_key_of(piece);
        piece->skip = !fr_was_seen(&c->history, key);
        c->pieces[slot->count] =
            describe_piece(piece, &to_pixel, piece->skip ? (int32_t)c->command_count++ : -1);
        c->pieces[slot->count].first_index += draw->index_base;
        slot->asked[slot->count++] =
            (fr_asked){.key = key, .triangles = piece->index_count / 3, .held_back = piece->skip};
    }
    *entry_for(w, draw->node) = (held_back){
        .frame = w->frame, .node = draw->node.id, .first = first, .count = c->command_count - first};
}

// What this frame's test was asked about a draw. NULL where it was not tested.
static const held_back *find_held_back(const walk *w, const fr_scene_draw *draw) {
    const held_back *entry = entry_for(w, draw->node);
    return entry->frame == w->frame ? entry : NULL;
}

// Whether a piece gets a direct draw. Those that were held back are left to the indirect one.
static bool draws_directly(const walk *w, const fr_piece *piece, bool culled) {
    if (w->step == NEWLY_SEEN)
        return false;
    const bool seen = !culled || fr_was_seen(&w->culler->history, fr_key_of(piece));
    return w->step == UNSEEN ? !seen : seen;
}

static void choose_pieces(const walk *w, fr_scene_draw *draw) {
    fr_culler *c = w->culler;
    const bool tested_now = c->slot && c->slot->frame == w->frame;
    const held_back *held = tested_now ? find_held_back(w, draw) : NULL;
    // With no test in this frame, the last answers stand for all that could have been tested.
    const bool culled = tested_now ? held != NULL : is_opaque_surface(w, draw);
    for (size_t i = 0; i < draw->piece_count; i++)
        if (!draws_directly(w, &draw->pieces[i], culled))
            draw->pieces[i].skip = true;
    if (held && held->count && w->step != UNSEEN)
        draw->more = (fr_indirect){
            .buffer = &c->commands,
            .offset = held->first * sizeof(VkDrawIndexedIndirectCommand),
            .count = held->count,
        };
}

static void before_draw(void *user, fr_scene_draw *draw) {
    const walk *w = user;
    if (w->drawing.before_draw)
        w->drawing.before_draw(w->drawing.user, draw);
    if (draw->skip)
        return;
    if (w->step != SEEN_BEFORE)
        choose_pieces(w, draw);
    else if (w->culler->slot && can_cull(w, draw))
        hold_back_unseen(w, draw);
    bool draws_something = draw->more.buffer != NULL;
    for (size_t i = 0; !draws_something && i < draw->piece_count; i++)
        draws_something = !draw->pieces[i].skip;
    draw->skip = !draws_something;
}

static void draw_step(fr_renderer *renderer, fr_culler *c, const fr_gpu_scene *gpu_scene,
                      fr_scene_drawing drawing, step which) {
    walk w = {
        .renderer = renderer,
        .culler = c,
        .scene = fr_gpu_scene_source(gpu_scene),
        .drawing = drawing,
        .step = which,
        .frame = fr_renderer_stats(renderer).frame,
    };
    drawing.before_draw = before_draw;
    drawing.user = &w;
    drawing.share_draws = true;
    drawing.piece_pixels = which == NEWLY_SEEN ? 0 : PIECE_PIXELS;
    drawing.chosen_for = &c->view;
    fr_draw_scene_with(renderer, gpu_scene, &drawing);
    const bool used_commands = which == NEWLY_SEEN || which == ALL_SEEN;
    if (used_commands && c->slot && c->slot->frame == w.frame)
        c->slot->passes++;
}

static fr_status grow_buffer(fr_renderer *renderer, fr_buffer *buffer, fr_buffer_desc desc) {
    if (buffer->size >= desc.size)
        return fr_ok();
    desc.size *= 2;
    fr_buffer_destroy(fr_renderer_device(renderer), buffer);
    return fr_buffer_create(fr_renderer_device(renderer), &desc, buffer);
}

// A gap in depth that rounding cannot close. A piece counts as hidden only if it lies behind by more.
static double least_gap(const fr_culler *c) {
    const fr_mat4 *projection = &c->view.projection;
    const fr_depth_format format = fr_depth_format_of(c->pass.depth.image->format);
    const double of_storing = DEPTH_STEPS * fr_stored_depth_step(format, c->view.state, 0);
    const bool parallel = projection->m[3][3] != 0;
    if (!parallel)
        return of_storing;
    // Depth is then a sum of two terms. It rounds like the larger, even where it is close to 0, on both
    // surfaces.
    return of_storing + 2 * VERTEX_ROUNDING * (1 + fabs(projection->m[3][2]));
}

static fr_status make_room_for_answers(fr_renderer *renderer, fr_culler *c) {
    const size_t count = c->slot->count;
    const fr_buffer_desc commands = {
        .name = "culling commands",
        .size = count * sizeof(VkDrawIndexedIndirectCommand),
        .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
    };
    const fr_buffer_desc answers = {
        .name = "culling answers",
        .size = count * sizeof(uint32_t),
        .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
        .memory = FR_MEMORY_READBACK,
    };
    FR_TRY(grow_buffer(renderer, &c->commands, commands));
    return grow_buffer(renderer, &c->slot->answers, answers);
}

static void test_pieces(fr_renderer *renderer, fr_culler *c) {
    fr_test_slot *slot = c->slot;
    const struct {
        float view_size[2], far_sign, least_gap;
        uint32_t count;
    } values = {
        .view_size = {(float)c->view.rect.width, (float)c->view.rect.height},
        .far_sign = c->pyramid.far_sign,
        .least_gap = (float)least_gap(c),
        .count = (uint32_t)slot->count,
    };
    if (!fr_frame_note(renderer, make_room_for_answers(renderer, c))) {
        slot->count = 0;
        return;
    }
    fr_begin_effect(renderer);
    fr_bind_values(renderer, "Test", &values, sizeof values);
    fr_bind_values(renderer, "Pieces", c->pieces, slot->count * sizeof *c->pieces);
    fr_bind_image(renderer, "pyramid", &c->pyramid.image, &(fr_sampling){.nearest = true});
    fr_bind_buffer(renderer, "Commands", &c->commands);
    fr_bind_buffer(renderer, "Results", &slot->answers);
    fr_dispatch(renderer,
                fr_shader_once(renderer, &c->test_shader, (fr_shader_desc){.compute = "culling/test.comp"}),
                values.count, 1, 1);
    fr_end_effect(renderer);
}

static bool require(fr_renderer *renderer, bool condition, const char *message) {
    return fr_frame_note(renderer, condition ? fr_ok() : fr_fail(FR_ERROR_ARGUMENT, "%s", message)) &&
           condition;
}

// The first half of a pass keeps all that it draws, and resolves nothing yet. The second half goes on from
// there.
static fr_attachment half_of(fr_attachment whole, bool first) {
    if (!first) {
        whole.load = FR_LOAD_KEEP;
        return whole;
    }
    if (whole.resolve) // they were those of the resolved image
        whole.layer = whole.level = 0;
    whole.resolve = NULL;
    whole.discard = false;
    return whole;
}

static fr_pass half_pass(fr_pass pass, bool first) {
    for (int i = 0; i < FR_MAX_COLORS; i++)
        pass.colors[i] = half_of(pass.colors[i], first);
    pass.depth = half_of(pass.depth, first);
    return pass;
}

void fr_begin_culled_pass(fr_renderer *renderer, fr_culler *culler, const fr_pass *pass) {
    if (!require(renderer, culler && pass && pass->depth.image && !pass->views,
                 "a culled pass needs a culler and a depth attachment, and has one view"))
        return;
    const fr_image *depth = pass->depth.image;
    culler->pass = *pass;
    culler->begun_in_frame = fr_renderer_stats(renderer).frame;
    if (!(depth->usage & VK_IMAGE_USAGE_SAMPLED_BIT)) {
        const fr_image_desc desc = {
            .name = "depth for culling",
            .width = depth->width,
            .height = depth->height,
            .format = depth->format,
            .samples = depth->samples,
        };
        fr_frame_note(renderer, fr_image_change(fr_renderer_device(renderer), &desc, &culler->depth));
        culler->pass.depth.image = &culler->depth;
    }
    const fr_pass first = half_pass(culler->pass, true);
    fr_begin_pass_with(renderer, &first);
    fr_frame_remind(renderer, "fr_begin_culled_pass must be followed by fr_draw_scene_culled");
}

void fr_draw_scene_culled(fr_renderer *renderer, fr_culler *culler, const fr_gpu_scene *gpu_scene,
                          const fr_view *view, const fr_scene_drawing *drawing) {
    const uint64_t frame = fr_renderer_stats(renderer).frame;
    if (!require(renderer, culler && culler->begun_in_frame == frame && view,
                 "fr_draw_scene_culled needs a view, and must follow fr_begin_culled_pass"))
        return;
    fr_frame_remind(renderer, NULL);
    if (!require(renderer, !culler->slot || culler->slot->frame != frame,
                 "a culler serves once in each frame, and never on another renderer; make one for each view"))
        return;
    const fr_raster_state state = view->state;
    const fr_depth_range range = fr_state_depth_range(state);
    const bool is_biased = state.depth_bias.constant != 0 || state.depth_bias.slope != 0;
    if (!require(renderer,
                 state.log_far == 0 && !state.depth_clamp && !is_biased && range.min == 0 && range.max == 1,
                 "occlusion culling does not hold under a depth range, a depth bias, depth clamp or "
                 "logarithmic depth"))
        return;
    fr_take_answers(renderer, &culler->history);
    // Depth says what is hidden only where nearer surfaces win, and where every one of them is filled in.
    const bool depth_decides = view->state.depth_compare != FR_COMPARE_ALWAYS &&
                               view->show != FR_SHOW_WIREFRAME && !view->stencil.mode;
    const fr_scene *scene = fr_gpu_scene_source(gpu_scene);
    const bool has_room =
        scene && make_room(&culler->by_node, &culler->node_room, 2 * fr_scene_describe(scene).instances + 1,
                           sizeof *culler->by_node);
    fr_test_slot *slot = culler->slot =
        depth_decides && has_room ? fr_find_free_slot(&culler->history) : NULL;
    if (slot) {
        slot->frame = frame;
        slot->count = slot->passes = 0;
    }
    culler->begun_in_frame = 0;
    culler->view = *view;
    culler->command_count = 0;

    const fr_scene_drawing asked = drawing ? *drawing : (fr_scene_drawing){0};
    fr_scene_drawing opaque = asked, blended = asked;
    opaque.surfaces = FR_SURFACES_OPAQUE;
    blended.surfaces = FR_SURFACES_BLENDED;
    if (asked.surfaces != FR_SURFACES_BLENDED)
        draw_step(renderer, culler, gpu_scene, opaque, SEEN_BEFORE);
    fr_end_pass(renderer);

    const fr_pass first = half_pass(culler->pass, true);
    const fr_pass second = half_pass(culler->pass, false);
    fr_build_pyramid(renderer, &culler->pyramid, &first.depth, view);
    if (slot && slot->count)
        test_pieces(renderer, culler);

    fr_begin_pass_with(renderer, &second);
    fr_set_view(renderer, view);
    if (culler->command_count)
        draw_step(renderer, culler, gpu_scene, opaque, NEWLY_SEEN);
    if (asked.surfaces != FR_SURFACES_OPAQUE)
        fr_draw_scene_with(renderer, gpu_scene, &blended);
}

static bool has_culled(fr_renderer *renderer, fr_culler *culler) {
    if (!require(renderer, culler && culler->view.rect.width, "nothing has been drawn with this culler yet"))
        return false;
    if (!culler->slot || culler->slot->frame != fr_renderer_stats(renderer).frame)
        fr_take_answers(renderer, &culler->history);
    return true;
}

void fr_draw_seen(fr_renderer *renderer, fr_culler *culler, const fr_gpu_scene *gpu_scene,
                  const fr_scene_drawing *drawing) {
    if (has_culled(renderer, culler))
        draw_step(renderer, culler, gpu_scene, drawing ? *drawing : (fr_scene_drawing){0}, ALL_SEEN);
}

void fr_draw_unseen(fr_renderer *renderer, fr_culler *culler, const fr_gpu_scene *gpu_scene) {
    if (!has_culled(renderer, culler))
        return;
    const fr_shader_desc desc = {
        .fragment = "culling/unseen.frag",
        .for_meshes = true,
        .blend = FR_BLEND_OVER,
        .no_depth_test = true,
        .no_depth_write = true,
    };
    draw_step(renderer, culler, gpu_scene,
              (fr_scene_drawing){.shader = fr_shader_once(renderer, &culler->unseen_shader, desc)}, UNSEEN);
}

void fr_draw_pyramid(fr_renderer *renderer, fr_culler *culler) {
    if (!has_culled(renderer, culler))
        return;
    fr_begin_effect(renderer);
    fr_bind_image(renderer, "pyramid", &culler->pyramid.image, &(fr_sampling){.nearest = true});
    fr_bind_values(renderer, "Direction", &culler->pyramid.far_sign, sizeof(float));
    fr_draw_fullscreen(renderer, fr_shader_once(renderer, &culler->pyramid_shader,
                                                (fr_shader_desc){.fragment = "culling/pyramid.frag"}));
    fr_end_effect(renderer);
}

fr_culling_stats fr_culler_stats(fr_renderer *renderer, fr_culler *culler) {
    if (culler && (!culler->slot || culler->slot->frame <= fr_renderer_stats(renderer).finished_frame))
        fr_take_answers(renderer, &culler->history);
    return culler ? culler->history.stats : (fr_culling_stats){0};
}

fr_status fr_culler_create(fr_renderer *renderer, fr_culler **culler) {
    if (culler)
        *culler = NULL;
    if (!culler || !fr_renderer_device(renderer))
        return fr_fail(FR_ERROR_ARGUMENT, "fr_culler_create: the renderer or `culler` is NULL");
    *culler = calloc(1, sizeof **culler);
    return *culler ? fr_ok() : fr_fail(FR_ERROR_MEMORY, "out of memory");
}

void fr_culler_destroy(fr_device *device, fr_culler *culler) {
    if (!culler)
        return;
    fr_pyramid_destroy(device, &culler->pyramid);
    fr_history_destroy(device, &culler->history);
    fr_image_destroy(device, &culler->depth);
    fr_buffer_destroy(device, &culler->commands);
    fr_shader_destroy(culler->test_shader);
    fr_shader_destroy(culler->unseen_shader);
    fr_shader_destroy(culler->pyramid_shader);
    free(culler->pieces);
    free(culler->by_node);
    free(culler);
}
