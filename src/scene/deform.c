// A skinned or morphed mesh on the CPU. The GPU moves the vertices for drawing, in shaders/deform.comp. Here
// each cluster only gets a box that must hold it, and single vertices are moved when bounds or a ray need
// them.
#include "scene/mesh.h"

#include <stdlib.h>

static fr_status normalize_weights(fr_stored_mesh *mesh) {
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        float *weights = &mesh->weights[vertex * mesh->influences];
        uint16_t *joints = &mesh->joints[vertex * mesh->influences];
        double sum = 0;
        for (size_t i = 0; i < mesh->influences; i++)
            sum += weights[i] = weights[i] < 0 ? 0 : weights[i];
        if (!isfinite(sum))
            return fr_fail(FR_ERROR_FORMAT, "a joint's weight is not a finite number");
        if (sum == 0) // a vertex that nothing holds would fall to the origin
            sum = weights[0] = 1;
        for (size_t i = 0; i < mesh->influences; i++) {
            weights[i] = (float)(weights[i] / sum);
            joints[i] = weights[i] > 0 ? joints[i] : 0;
            mesh->reach.joint_count = FR_MAX(mesh->reach.joint_count, joints[i] + 1u);
        }
    }
    return fr_ok();
}

static bool list_joints_of_runs(fr_stored_mesh *mesh) {
    fr_reach *reach = &mesh->reach;
    uint32_t *last_run = calloc(reach->joint_count + 1u, sizeof *last_run); // of each joint, plus 1
    reach->joints_end = malloc(mesh->clusters.leaf_count * sizeof *reach->joints_end);
    bool ok = last_run && reach->joints_end;
    for (uint32_t leaf = 0; ok && leaf < mesh->clusters.leaf_count; leaf++) {
        const fr_corner_range cluster = fr_cluster_corners(mesh, leaf);
        for (size_t corner = cluster.first; corner < cluster.end; corner++)
            for (size_t i = 0, at = (size_t)mesh->indices[corner] * mesh->influences; i < mesh->influences;
                 i++, at++)
                if (mesh->weights[at] > 0 && last_run[mesh->joints[at]] != leaf + 1) {
                    last_run[mesh->joints[at]] = leaf + 1;
                    ok &= FR_PUSH(reach->joints, mesh->joints[at]);
                }
        reach->joints_end[leaf] = (uint32_t)reach->joints.count;
    }
    free(last_run);
    return ok;
}

fr_status fr_mesh_measure_reach(fr_stored_mesh *mesh) {
    if (mesh->influences) {
        FR_TRY(normalize_weights(mesh));
        if (!list_joints_of_runs(mesh))
            return fr_out_of_memory();
    }
    if (!mesh->target_count)
        return fr_ok();
    fr_box *offsets = mesh->reach.offsets = calloc(mesh->target_count, sizeof *offsets);
    for (size_t i = 0; offsets && i < (size_t)mesh->target_count * mesh->vertex_count; i++)
        offsets[i % mesh->target_count] =
            fr_box_include(offsets[i % mesh->target_count], fr_load3(mesh->target_positions, i));
    return offsets ? fr_ok() : fr_out_of_memory();
}

static fr_vec4 row_of(const fr_joint_rows *joint, int row) {
    const float *r = joint->rows[row];
    return (fr_vec4){r[0], r[1], r[2], r[3]};
}

fr_vec3 fr_deform_vertex(const fr_stored_mesh *posed, size_t vertex) {
    const fr_deformation *d = &posed->deformation;
    fr_vec3 morphed = fr_load3(posed->positions, vertex), skinned = {0};
    for (size_t i = 0; i < d->targets.count; i++)
        morphed = fr_step(
            morphed,
            fr_load3(posed->target_positions, vertex * posed->target_count + d->targets.items[i].index),
            d->targets.items[i].weight);
    if (!d->joints.count)
        return morphed;
    for (size_t at = vertex * posed->influences; at < (vertex + 1) * posed->influences; at++) {
        const fr_joint_rows *joint = &d->joints.items[posed->joints[at]];
        if (posed->weights[at] > 0)
            skinned =
                fr_step(skinned,
                        fr_v3(fr_plane_at(row_of(joint, 0), morphed), fr_plane_at(row_of(joint, 1), morphed),
                              fr_plane_at(row_of(joint, 2), morphed)),
                        posed->weights[at]);
    }
    return skinned;
}

static fr_box moved_by(const fr_joint_rows *joint, const fr_box *box) {
    const fr_range x = fr_plane_over_box(row_of(joint, 0), box);
    const fr_range y = fr_plane_over_box(row_of(joint, 1), box);
    const fr_range z = fr_plane_over_box(row_of(joint, 2), box);
    return (fr_box){{x.min, y.min, z.min}, {x.max, y.max, z.max}};
}

// A skinned vertex is a mean of where its joints would each take it, so it lies within the union of their
// boxes.
bool fr_mesh_bound_posed_clusters(const fr_stored_mesh *rest, fr_stored_mesh *posed) {
    const fr_deformation *d = &posed->deformation;
    if (!fr_bvh_resize(&posed->clusters, rest->clusters.leaf_count))
        return false;
    fr_box growth = {0};
    for (size_t i = 0; i < d->targets.count; i++) {
        const fr_box offsets = rest->reach.offsets[d->targets.items[i].index];
        const double weight = d->targets.items[i].weight;
        growth.min = fr_step(growth.min, weight > 0 ? offsets.min : offsets.max, weight);
        growth.max = fr_step(growth.max, weight > 0 ? offsets.max : offsets.min, weight);
    }
    for (size_t leaf = 0, at = 0; leaf < rest->clusters.leaf_count; leaf++) {
        const fr_box morphed = {fr_add(rest->clusters.boxes[leaf].min, growth.min),
                                fr_add(rest->clusters.boxes[leaf].max, growth.max)};
        fr_box box = d->joints.count ? fr_box_empty() : morphed;
        for (; d->joints.count && at < rest->reach.joints_end[leaf]; at++)
            box = fr_box_union(box, moved_by(&d->joints.items[rest->reach.joints.items[at]], &morphed));
        posed->clusters.boxes[leaf] = box;
    }
    fr_bvh_refit(&posed->clusters);
    return true;
}
