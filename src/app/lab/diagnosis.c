// Why the user's own matrices give a wrong picture or none, and what mends it.
#include "lab/lab_parts.h"

#include <string.h>

enum { MOST_SAMPLES = 1024 };

typedef struct samples {
    fr_vec3 points[MOST_SAMPLES];
    size_t count;
} samples;

// Vertices from all over the scene.
static void sample_scene(const fr_scene *scene, samples *out) {
    const fr_scene_info info = fr_scene_describe(scene);
    const size_t node_step = 1 + info.instances / 128;
    const size_t each = MOST_SAMPLES / (info.instances / node_step + 1);
    out->count = 0;
    for (size_t id = 1, seen = 0; id <= info.nodes; id++) {
        const fr_node_id node_id = {(uint32_t)id};
        const fr_node *node = fr_scene_node(scene, node_id);
        if (!node || !node->mesh.id || seen++ % node_step)
            continue;
        const fr_mesh mesh = fr_scene_mesh(scene, node->mesh);
        const fr_mat4 to_world = fr_scene_node_to_world(scene, node_id);
        for (size_t i = 0; i < mesh.vertex_count && out->count < MOST_SAMPLES;
             i += 1 + mesh.vertex_count / each) {
            const float *position = &mesh.positions[3 * i];
            out->points[out->count++] = fr_transform_point(
                to_world, fr_add(mesh.origin, fr_v3(position[0], position[1], position[2])));
        }
    }
}

// How a camera's window finds the scene, whatever its near and far.
typedef struct sighting {
    double in_window, behind; // shares of the samples
    double nearest, farthest; // of what is in the window
} sighting;

static sighting sight(const samples *s, const fr_camera *camera) {
    sighting seen = {.nearest = INFINITY, .farthest = -INFINITY};
    fr_camera any_range = *camera;
    any_range.volume.z_near = 1;
    any_range.volume.z_far = 2;
    for (size_t i = 0; i < s->count; i++) {
        const fr_vec3 pixel = fr_project(&any_range, (fr_rect){0, 0, 1, 1}, s->points[i]);
        seen.behind += pixel.z <= 0 ? 1 / (double)s->count : 0;
        if ((pixel.z <= 0 && !camera->volume.parallel) || fabs(pixel.x - 0.5) > 0.5 ||
            fabs(pixel.y - 0.5) > 0.5)
            continue;
        seen.in_window += 1 / (double)s->count;
        seen.nearest = fmin(seen.nearest, pixel.z);
        seen.farthest = fmax(seen.farthest, pixel.z);
    }
    return seen;
}

double share_in_window(const fr_scene *scene, const fr_camera *camera) {
    samples s;
    sample_scene(scene, &s);
    return sight(&s, camera).in_window;
}

// A wall can fill the picture with all its vertices outside, so some rays look too.
static void sight_by_rays(const fr_scene *scene, const fr_camera *camera, sighting *seen) {
    enum { SIDE = 5 };
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++) {
            fr_hit hit;
            if (!fr_scene_raycast(scene,
                                  fr_pixel_ray(camera, (fr_rect){0, 0, SIDE, SIDE}, column + 0.5, row + 0.5),
                                  0, &hit))
                continue;
            seen->nearest = fmin(seen->nearest, hit.distance);
            seen->farthest = fmax(seen->farthest, hit.distance);
        }
}

// Tries the matrix both ways round, in each tool's axes. The user's own axes and an upright picture are
// preferred.
static bool suggest_reading(const own_pose *pose, const samples *s, fr_volume volume, text *findings) {
    fr_mat4 inverse;
    if (fr_mat4_inverse(pose->matrix, &inverse).code != FR_OK)
        return false;
    double best = 0;
    fr_tool best_tool = FR_TOOL_OPENGL;
    fr_matrix_meaning best_meaning = pose->meaning;
    bool same_axes = false;
    for (fr_tool tool = 0; fr_describe_tool(tool); tool++)
        for (fr_matrix_meaning meaning = FR_WORLD_TO_CAMERA; meaning <= FR_CAMERA_TO_WORLD; meaning++) {
            const fr_tool_info *info = fr_describe_tool(tool);
            const fr_camera_basis basis = tool == FR_TOOL_UNREAL && meaning == FR_CAMERA_TO_WORLD
                                              ? info->object_basis
                                              : info->view_basis;
            fr_camera camera = {.volume = volume};
            if (fr_camera_set_view(&camera, meaning == FR_WORLD_TO_CAMERA ? pose->matrix : inverse, basis)
                    .code != FR_OK)
                continue;
            const bool same = fr_dot(basis.forward, pose->basis.forward) + fr_dot(basis.up, pose->basis.up) +
                                  fr_dot(basis.right, pose->basis.right) ==
                              3;
            const double share = sight(s, &camera).in_window;
            const double score = share + 0.1 * same +
                                 0.2 * (camera.left_handed_world == pose->camera.left_handed_world) +
                                 0.1 * (fmax(camera.up.y, camera.up.z) > 0.3) + 0.15 * (basis.right.x > 0);
            if (share > 0.1 && score > best + 1e-9) {
                best = score;
                best_tool = tool;
                best_meaning = meaning;
                same_axes = same;
            }
        }
    if (best == 0)
        return false;
    const char *option = best_meaning == FR_CAMERA_TO_WORLD ? "--pose" : "--view-matrix";
    const char *name = fr_describe_tool(best_tool)->name;
    if (same_axes)
        append(findings,
               "The pose is probably inverted: read as %s, it has the model in view. Fix: invert the matrix, "
               "or give it as %s.\n",
               meaning_name(best_meaning), option);
    else
        append(findings,
               "The pose is probably in other axes%s: read as %s in those of %s, it has the model in view. "
               "Fix: give it as %s with --from %s.\n",
               best_meaning == pose->meaning ? "" : ", and inverted", meaning_name(best_meaning), name,
               option, name);
    return true;
}

static void diagnose_placing(const composition *p, const fr_view *view, text *findings) {
    const fr_volume v = view->camera.volume;
    samples s;
    sample_scene(p->scene, &s);
    sighting seen = sight(&s, &view->camera);
    sight_by_rays(p->scene, &view->camera, &seen);
    if (seen.nearest > seen.farthest) {
        const fr_box bounds = fr_scene_describe(p->scene).bounds;
        append(findings, "The model is %s: its middle is at ",
               seen.behind > 0.9 ? "behind the camera" : "outside the picture");
        append_point(findings, fr_box_center(bounds), 4);
        append(findings, ", and the camera at ");
        append_point(findings, view->camera.eye, 4);
        append(findings, " looks along ");
        append_point(findings, fr_mul(fr_camera_axes(&view->camera).w, -1), 3);
        append(findings, ".\n");
        if (!has_own_pose(&p->rig) || !suggest_reading(&p->rig.own_pose, &s, v, findings))
            append(findings, "No other reading of the pose has it in view. Fix: aim the camera at it, and "
                             "check the units and the model's own transform.\n");
    } else if (seen.farthest < v.z_near || seen.nearest > v.z_far) {
        const bool too_far = seen.nearest > v.z_far;
        const char *place = "closer than the near plane";
        if (too_far)
            place = "beyond the far plane";
        else if (seen.farthest < 0)
            place = "behind the camera";
        append(findings,
               "The model is %s: it lies at distances %.4g to %.4g, and near and far are %.4g and %.4g. ",
               place, seen.nearest, seen.farthest, v.z_near, v.z_far);
        if (too_far)
            append(findings, "Fix: raise far above %.4g, or change the model's units.\n", seen.farthest);
        else
            append(findings, "Fix: lower near below %.4g, or change the model's units.\n", seen.nearest);
    } else if (seen.in_window > 0.9 && (seen.nearest < v.z_near || seen.farthest > v.z_far)) {
        append(findings,
               "The model is cut by the %s plane: it lies at distances %.4g to %.4g, and near and far are "
               "%.4g and %.4g. Fix: widen them.\n",
               seen.nearest < v.z_near ? "near" : "far", seen.nearest, seen.farthest, v.z_near, v.z_far);
    }
}

static void diagnose_state(const own_lens *lens, const fr_view *view, text *findings) {
    const fr_raster_state state = view->state;
    if (lens->y_down && state.negative_viewport)
        append(findings,
               "The picture is upside down: the matrix flips y, and this state has y up already. Fix: flip y "
               "once; drop the minus of projection[1][1]%s.\n",
               view->convention.api == FR_API_VULKAN ? ", or the viewport's negative height" : "");
    else if (!lens->y_down && !state.negative_viewport)
        append(findings,
               "The picture is upside down: the matrix has y up, and Vulkan's y points down. Fix: negate the "
               "second row (projection[1][1] *= -1), or give the viewport a negative height.\n");
    if (lens->volume.z_far == 0)
        return;
    const char *is = lens->clip_z_unsure ? "may be" : "is";
    if (lens->minus_one_to_one && !state.minus_one_to_one)
        append(findings,
               "The z range disagrees: the matrix %s made for clip z -1..1, and this state clips at 0, so "
               "%s. Fix: z = (z + w) / 2, as GLM_FORCE_DEPTH_ZERO_TO_ONE gives.\n",
               is,
               lens->volume.parallel ? "half the depth range is lost"
                                     : "near is about twice as far as was meant");
    else if (!lens->minus_one_to_one && state.minus_one_to_one)
        append(findings,
               "The z range disagrees: the matrix %s made for clip z 0..1, and this state takes -1..1, so "
               "only half the depth buffer is used. Fix: glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE), or z "
               "= 2z - w.\n",
               is);
    const bool range_reverses = state.depth_range.min > state.depth_range.max;
    const bool state_is_reversed = (state.depth_compare == FR_COMPARE_GREATER) != range_reverses;
    if (lens->reversed && !state_is_reversed)
        append(findings,
               "The matrix's depth is reversed and the state's is not, so far surfaces hide near ones. "
               "Fix: clear depth to 0 and compare with GREATER.\n");
    if (!lens->reversed && state_is_reversed)
        append(findings,
               "The matrix's depth is not reversed and the state's is, so far surfaces hide near ones. "
               "Fix: clear depth to 1 and compare with LESS.\n");
}

void lab_diagnose(const composition *p, const fr_view *view, text *findings) {
    const bool pose = has_own_pose(&p->rig), lens = has_own_lens(&p->rig);
    if (pose)
        append(findings, "%s", p->rig.own_pose.problem);
    if (lens) {
        append(findings, "%s", p->rig.own_lens.problem);
        diagnose_state(&p->rig.own_lens, view, findings);
    }
    if (p->scene && fr_scene_describe(p->scene).instances && (pose || lens))
        diagnose_placing(p, view, findings);
}

void lab_warn_of_findings(const composition *p) {
    if (!p->rig.own_pose.given && !p->rig.own_lens.given)
        return;
    const viewport_list parts = lay_out(p);
    text findings = {0};
    lab_diagnose(p, &parts.items[parts.main].view, &findings);
    for (const char *line = findings.chars; *line; line += strcspn(line, "\n") + 1)
        fr_log_line(WARNINGS, "%.*s", (int)strcspn(line, "\n"), line);
}
