// Samples an FBX file's curves into tracks. Assimp would join the keys by straight lines, turn the short way
// round where a curve goes the long one, and from 5.3 on apply a joint's pre-rotation twice.
#include "formats/assimp/assimp_reader.h"
#include "formats/assimp/fbx_curves.h"

#include <frusta/tools.h>

#include <stdlib.h>

// The curves of one node, and the times at which they are sampled.
typedef struct sampling {
    assimp_take *take;
    const fbx_object *stack;
    FR_ARRAY(fbx_curve) curves;
    FR_ARRAY(double) times;
} sampling;

static fr_vec4 multiply(fr_vec4 a, fr_vec4 b) {
    const fr_vec3 v = fr_step(fr_step(fr_cross(fr_xyz(a), fr_xyz(b)), fr_xyz(b), a.w), fr_xyz(a), b.w);
    return fr_v4(v, a.w * b.w - fr_dot(fr_xyz(a), fr_xyz(b)));
}

// The order names the axes as they are applied.
static fr_vec4 from_euler(fr_vec3 degrees, int order) {
    static const char *const ORDERS[] = {"xyz", "xzy", "yzx", "yxz", "zxy", "zyx"};
    const double angles[] = {degrees.x, degrees.y, degrees.z};
    fr_vec4 turn = {.w = 1};
    for (int i = 0; i < 3; i++) {
        const int axis = ORDERS[order][i] - 'x';
        const double half = angles[axis] * FR_DEGREE / 2;
        turn = multiply(fr_v4(fr_mul(fr_v3(axis == 0, axis == 1, axis == 2), sin(half)), cos(half)), turn);
    }
    return turn;
}

// FBX scales about one pivot, and then turns about another. Each has an offset too.
static fr_placement place(const fr_vec3 v[FBX_VECTORS], int rotation_order) {
    fr_vec4 undo_post = from_euler(v[FBX_POST_ROTATION], 0);
    undo_post.w = -undo_post.w;
    fr_placement p = {
        .rotation = multiply(from_euler(v[FBX_PRE_ROTATION], 0),
                             multiply(from_euler(v[FBX_ROTATION], rotation_order), undo_post)),
        .scale = v[FBX_SCALING],
    };
    const fr_vec3 pivot = v[FBX_SCALING_PIVOT], scaled_pivot = fr_transform_point(fr_scaling(p.scale), pivot);
    const fr_vec3 unturned =
        fr_sub(fr_add(v[FBX_SCALING_OFFSET], pivot), fr_add(scaled_pivot, v[FBX_ROTATION_PIVOT]));
    p.translation = fr_add(fr_add(v[FBX_TRANSLATION], fr_add(v[FBX_ROTATION_OFFSET], v[FBX_ROTATION_PIVOT])),
                           fr_transform_point(fr_rotation_from_quaternion(p.rotation), unturned));
    return p;
}

static void add_curve(sampling *s, const fbx_object *driver, int axis) {
    const fbx_curve curve = fr_read_fbx_curve(driver ? driver->curves[axis] : NULL);
    if (!FR_PUSH(s->curves, curve)) {
        free(curve.keys);
        s->take->out_of_memory = true;
    }
}

static void add_time(sampling *s, double seconds) {
    const double start = s->stack->start / FBX_TICKS_PER_SECOND, stop = s->stack->stop / FBX_TICKS_PER_SECOND;
    seconds = fmax(stop > start ? fmin(seconds, stop) : seconds, start);
    s->take->out_of_memory |= !FR_PUSH(s->times, seconds);
}

// Keys that are a frame apart need nothing between them. The curves between others get a sample 60 times a
// second.
static void add_times_of(sampling *s, fbx_curve curve) {
    const double longest_frame = 0.05, most_samples = 600;
    for (const fbx_key *key = curve.keys; key && key < curve.keys + curve.count; key++) {
        add_time(s, key->seconds);
        const double span = key + 1 < curve.keys + curve.count ? key[1].seconds - key->seconds : 0;
        if (span <= longest_frame ||
            (key[1].value == key->value && key->slope_out == 0 && key->slope_in == 0))
            continue;
        const int count = (int)fmin(ceil(60 * span - 1e-6), most_samples);
        if (fr_allow_growth(s->take->c->loader, count * 64.0).code != FR_OK)
            continue;
        for (int i = 1; i < count; i++)
            add_time(s, key->seconds + span * i / count);
    }
}

static int compare_times(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

// False where there is nothing to sample.
static bool choose_times(sampling *s) {
    add_time(s, -INFINITY);
    for (size_t i = 0; i < s->curves.count; i++)
        add_times_of(s, s->curves.items[i]);
    if (s->take->out_of_memory || s->times.count < 2)
        return false;
    add_time(s, s->stack->stop / FBX_TICKS_PER_SECOND);
    qsort(s->times.items, s->times.count, sizeof(double), compare_times);
    size_t kept = 1;
    for (size_t i = 1; i < s->times.count; i++)
        if (s->times.items[i] > s->times.items[kept - 1] + 1e-6)
            s->times.items[kept++] = s->times.items[i];
    s->times.count = kept;
    return true;
}

// NULL when memory runs out.
static float *add_track(const sampling *s, fr_node_id node, fr_track_kind kind, size_t width) {
    const assimp_keys keys = fr_add_assimp_track(s->take, node, kind, s->times.count, width);
    for (size_t i = 0; keys.times && i < s->times.count; i++)
        keys.times[i] = (float)(s->times.items[i] - s->times.items[0]);
    return keys.values;
}

static void end_sampling(sampling *s) {
    for (size_t i = 0; i < s->curves.count; i++)
        free(s->curves.items[i].keys);
    s->curves.count = s->times.count = 0;
}

// An axis with no curve has its curve node's value, or else the model's.
static fr_vec3 vector_at(const sampling *s, const fbx_object *model, size_t property, double seconds) {
    const fr_vec3 own = model->vectors[property],
                  given = model->drivers[property] ? model->drivers[property]->vectors[0] : own;
    double values[] = {isnan(given.x) ? own.x : given.x, isnan(given.y) ? own.y : given.y,
                       isnan(given.z) ? own.z : given.z};
    for (size_t axis = 0; axis < 3; axis++)
        if (s->curves.items[3 * property + axis].count)
            values[axis] = fr_fbx_curve_at(s->curves.items[3 * property + axis], seconds);
    return fr_v3(values[0], values[1], values[2]);
}

// Assimp spreads a model's transform over helper nodes above it. The topmost takes all of it here, and the
// others nothing, apart from those that move only the mesh. 0 where there is no other.
static fr_node_id gather_helpers(fr_scene *scene, const named_node *node) {
    fr_node_id top = node->id, id = node->id;
    for (const struct aiNode *above = node->node->mParent; helper_role(above, node->node);
         above = above->mParent) {
        id = fr_scene_node(scene, id)->parent;
        fr_scene_set_transform(scene, top, fr_mat4_identity());
        top = fr_starts_with(helper_role(above, node->node), "Geometric") ? node->id : id;
    }
    if (top.id != id.id)
        return (fr_node_id){0};
    fr_scene_set_placement(scene, top, place(node->model->vectors, node->model->rotation_order));
    return top;
}

static void sample_placements(sampling *s, const named_node *node) {
    const fbx_object *model = node->model;
    for (int i = 0; i < 9; i++)
        add_curve(s, model->drivers[i / 3], i % 3);
    if (!choose_times(s))
        return;
    const fr_node_id id = gather_helpers(s->take->c->loader->scene, node);
    if (!id.id) {
        fr_warn(s->take->c->loader, "Assimp gives no place for the animation of %s", node->node->mName.data);
        return;
    }
    float *translations = add_track(s, id, FR_TRACK_TRANSLATION, 3);
    float *rotations = add_track(s, id, FR_TRACK_ROTATION, 4);
    float *scales = add_track(s, id, FR_TRACK_SCALE, 3);
    for (size_t i = 0; translations && rotations && scales && i < s->times.count; i++) {
        fr_vec3 vectors[FBX_VECTORS];
        for (size_t k = 0; k < FBX_VECTORS; k++)
            vectors[k] = k < 3 ? vector_at(s, model, k, s->times.items[i]) : model->vectors[k];
        const fr_placement p = place(vectors, model->rotation_order);
        fr_store3(translations, i, p.translation);
        fr_store3(&rotations[4 * i], 0, fr_xyz(p.rotation));
        rotations[4 * i + 3] = (float)p.rotation.w;
        fr_store3(scales, i, p.scale);
    }
}

static void sample_weights(sampling *s, const named_node *node) {
    const converter *c = s->take->c;
    const struct aiMesh *mesh = fr_morphed_mesh(c, node->node);
    for (unsigned i = 0; mesh && i < mesh->mNumAnimMeshes; i++) {
        const fbx_object *channel =
            mesh->mAnimMeshes[i] ? fr_find_fbx_channel(node->model, mesh->mAnimMeshes[i]->mName.data) : NULL;
        add_curve(s, channel ? channel->drivers[0] : NULL, 0);
    }
    const size_t width = s->curves.count;
    float *weights = mesh && choose_times(s) ? add_track(s, node->id, FR_TRACK_WEIGHTS, width) : NULL;
    const float *at_rest = fr_any_node(c->loader->scene, node->id)->weights;
    for (size_t i = 0; weights && i < s->times.count * width; i++) {
        const fbx_curve curve = s->curves.items[i % width];
        weights[i] = curve.count ? (float)(fr_fbx_curve_at(curve, s->times.items[i / width]) / 100)
                                 : at_rest[i % width];
    }
}

// With `in_use`, points each model and channel to its curve nodes in this animation, and without it to none.
static void mark_drivers(fr_loader *loader, const fbx_object *stack, bool in_use) {
    for (const fbx_object *layer = stack->first; layer; layer = layer->next)
        for (fbx_object *driver = layer->first; driver; driver = driver->next) {
            if (driver->kind != FBX_CURVE_NODE || !driver->target)
                continue;
            fbx_object **marked = &driver->target->drivers[driver->property];
            if (in_use && *marked)
                fr_warn(
                    loader,
                    "where several layers animate one thing, only the first is drawn; merge them on export");
            else
                *marked = in_use ? driver : NULL;
        }
}

fr_status fr_add_fbx_animation(const converter *c, const fbx_object *stack) {
    assimp_take take = {.c = c};
    sampling s = {.take = &take, .stack = stack};
    mark_drivers(c->loader, stack, true);
    for (size_t i = 0; i < c->nodes.count; i++) {
        if (!c->nodes.items[i].model)
            continue;
        sample_placements(&s, &c->nodes.items[i]);
        end_sampling(&s);
        sample_weights(&s, &c->nodes.items[i]);
        end_sampling(&s);
    }
    mark_drivers(c->loader, stack, false);
    free(s.curves.items);
    free(s.times.items);
    char name[128];
    snprintf(name, sizeof name, "%.*s", (int)FR_MIN(stack->name.length, sizeof name - 1), stack->name.text);
    return fr_end_assimp_take(&take, name);
}
