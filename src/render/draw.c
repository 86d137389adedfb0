// Draws a scene: for each batch a pipeline, a material, a mesh, the two matrices, and the draw.
#include "render/shader_interface.h"
#include "render/visibility.h"

// A large mesh gains nothing from instancing, and would lose the culling of its runs.
enum { LARGEST_INSTANCED_MESH = 3 * 20000 };

typedef struct scene_pass {
    fr_renderer *renderer;
    const fr_gpu_scene *gpu;
    const fr_scene *scene;
    fr_region region;
} scene_pass;

static uint32_t show_of(const fr_renderer *renderer) {
    return renderer->target->desc.distance ? SHOW_DISTANCE : (uint32_t)renderer->view.show;
}

static bool shows_colors(const fr_renderer *renderer) {
    return show_of(renderer) <= SHOW_WIREFRAME;
}

static uint32_t features_of(const fr_renderer *renderer, const fr_stored_mesh *mesh,
                            const fr_material *material, bool maps) {
    const fr_view *view = &renderer->view;
    uint32_t features = mesh->colors ? FEATURE_COLORS : 0;
    for (int i = 0; maps && mesh->uvs && i < FR_MAP_COUNT; i++)
        features |= material->maps[i].texture.id ? 1u << i : 0;
    // Depth cannot be blended: a blended surface counts there wherever it can be seen at all.
    if (material->alpha != FR_ALPHA_OPAQUE)
        features |=
            material->alpha == FR_ALPHA_BLEND && shows_colors(renderer) ? FEATURE_BLEND : FEATURE_MASK;
    // The colours of a scan have the light in them already.
    if (mesh->primitive != FR_TRIANGLES)
        features |= FEATURE_FACELESS | (!mesh->normals || mesh->colors ? FEATURE_UNLIT : 0);
    features |= material->unlit ? FEATURE_UNLIT : 0;
    features |=
        material->emissive[0] + material->emissive[1] + material->emissive[2] > 0 ? FEATURE_EMISSIVE : 0;
    features |= view->dim_clipped && !renderer->target->desc.distance ? FEATURE_DIM : 0;
    return features | (view->linearize.c != 0 || view->linearize.d != 0 ? FEATURE_LINEARIZE : 0);
}

static bool needs_full_shaders(uint32_t show, uint32_t features) {
    return features & (FEATURE_MAPS | FEATURE_COLORS | FEATURE_DIM) || show > SHOW_WIREFRAME;
}

static bool bind_surface(fr_renderer *renderer, fr_primitive primitive, const fr_material *material,
                         uint32_t show, uint32_t features, bool instanced) {
    static const VkColorComponentFlags masks[] = {
        [FR_CHANNELS_RED] = VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT,
        [FR_CHANNELS_CYAN] = VK_COLOR_COMPONENT_R_BIT,
    };
    const fr_view *view = &renderer->view;
    fr_pipeline_key key = {
        .formats = fr_target_formats(renderer->target),
        .primitive = primitive,
        .variant = (needs_full_shaders(show, features) ? FR_MESH_FULL : 0) |
                   (instanced ? FR_MESH_INSTANCED : 0) | (primitive == FR_POINTS ? FR_MESH_POINTS : 0),
        .constants = {show, features},
        .blend = (features & FEATURE_BLEND) != 0,
        .wireframe = show == SHOW_WIREFRAME && primitive == FR_TRIANGLES,
        .minus_one_to_one = view->state.minus_one_to_one,
        .masked_channels = masks[view->channels],
    };
    fr_bind_material_uniforms(renderer, material,
                              material->alpha == FR_ALPHA_MASK ? material->alpha_cutoff : 1 / 255.0f);
    if (!fr_bind_pipeline(renderer, key))
        return false;
    vkCmdSetDepthWriteEnable(renderer->commands, !key.blend);
    return true;
}

static const fr_instance *instance_of(const scene_pass *pass, const fr_visible *visible) {
    return &pass->scene->instances.items[visible->instance];
}

static fr_cull cull_for(const scene_pass *pass, const fr_material *material, const fr_visible *batch,
                        size_t count) {
    const fr_view *view = &pass->renderer->view;
    const fr_instance *first = instance_of(pass, batch);
    if (view->cull != FR_CULL_AUTO || material->single_sided)
        return view->cull == FR_CULL_AUTO ? FR_CULL_BACK : view->cull;
    bool hidden = fr_instance_mesh(pass->scene, first)->solid && material->alpha == FR_ALPHA_OPAQUE &&
                  view->show != FR_SHOW_WIREFRAME;
    for (size_t i = 0; i < count && hidden; i++)
        hidden = !instance_of(pass, &batch[i])->flat &&
                 fr_near_is_outside(pass->scene, batch[i].instance, &view->camera);
    return hidden ? FR_CULL_BACK : FR_CULL_NONE;
}

// Their matrices are taken relative to the eye, in double, so that floats suffice far from the origin.
static void draw_instanced(const scene_pass *pass, const fr_visible *batch, size_t count) {
    fr_renderer *renderer = pass->renderer;
    const fr_vec3 eye = renderer->view.camera.eye;
    fr_slice slice;
    if (!fr_frame_take(renderer, count * sizeof(vec4[3]), &slice))
        return;
    vec4 *rows = slice.data;
    for (size_t i = 0; i < count; i++) {
        const fr_mat4 *m = &instance_of(pass, &batch[i])->to_world;
        const double origin[] = {eye.x, eye.y, eye.z};
        for (int row = 0; row < 3; row++)
            *rows++ = (vec4){(float)m->m[0][row], (float)m->m[1][row], (float)m->m[2][row],
                             (float)(m->m[3][row] - origin[row])};
    }
    const fr_stored_mesh *mesh = fr_instance_mesh(pass->scene, instance_of(pass, batch));
    vkCmdBindVertexBuffers(renderer->commands, FR_INSTANCE_BINDING, 1, &slice.buffer, &slice.offset);
    fr_push_matrices(renderer->commands, renderer->pipelines.layout, &renderer->view, fr_translation(eye));
    fr_draw_indices(renderer, mesh->primitive, (fr_run){0, mesh->index_count}, count);
}

static void draw_batch(const scene_pass *pass, const fr_visible *batch, size_t count) {
    fr_renderer *renderer = pass->renderer;
    const fr_instance *first = instance_of(pass, batch);
    const fr_stored_mesh *mesh = fr_instance_mesh(pass->scene, first);
    const fr_material *material = fr_scene_material(pass->scene, (fr_material_id){first->material});
    const bool maps = first->material < pass->gpu->maps.count; // else it came after the upload
    uint32_t features =
        features_of(renderer, mesh, material, maps) | (first->projective ? FEATURE_PROJECTIVE : 0);
    features |= fr_length(pass->scene->environment.sun) > 0 ? FEATURE_SUN : 0;
    for (size_t i = 0; i < count; i++)
        features |= instance_of(pass, &batch[i])->stretched ? FEATURE_STRETCHED : 0;
    const bool instanced = count > 1 && !first->projective && mesh->primitive != FR_POINTS &&
                           mesh->index_count <= LARGEST_INSTANCED_MESH;
    if (!bind_surface(renderer, mesh->primitive, material, show_of(renderer), features, instanced) ||
        !fr_bind_mesh(renderer, pass->gpu, first->mesh))
        return;
    VkCommandBuffer commands = renderer->commands;
    if (needs_full_shaders(show_of(renderer), features))
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, renderer->pipelines.layout,
                                FR_SET_MAPS, 1, &pass->gpu->maps.items[maps ? first->material : 0], 0, NULL);
    const fr_cull cull = cull_for(pass, material, batch, count);
    fr_set_winding(commands, &renderer->view, first->mirrored);
    vkCmdSetCullMode(commands, fr_cull_mode(cull));
    if (instanced) {
        draw_instanced(pass, batch, count);
        return;
    }
    for (const fr_visible *visible = batch; visible < batch + count; visible++) {
        fr_push_matrices(commands, renderer->pipelines.layout, &renderer->view,
                         instance_of(pass, visible)->to_world);
        // Of a surface that is seen through, the far side is drawn first.
        if (features & FEATURE_BLEND && cull == FR_CULL_NONE && mesh->primitive == FR_TRIANGLES) {
            vkCmdSetCullMode(commands, VK_CULL_MODE_FRONT_BIT);
            fr_draw_visible_runs(renderer, pass->scene, visible, &pass->region);
            vkCmdSetCullMode(commands, VK_CULL_MODE_BACK_BIT);
        }
        fr_draw_visible_runs(renderer, pass->scene, visible, &pass->region);
    }
}

static bool begin_drawing(fr_renderer *renderer, fr_environment environment) {
    if (!fr_in_pass(renderer))
        return false;
    if (renderer->view_count == 0)
        return fr_frame_note(renderer,
                             fr_fail(FR_ERROR_ARGUMENT, "drawing in the world must follow fr_begin_view"));
    const fr_adapter *adapter = &renderer->device->adapter;
    renderer->bound = VK_NULL_HANDLE;
    fr_set_view_state(renderer->commands, &renderer->view);
    if (adapter->features.wideLines)
        vkCmdSetLineWidth(renderer->commands,
                          fmaxf(1, fminf(renderer->view.line_width, adapter->limits.lineWidthRange[1])));
    fr_bind_view_uniforms(renderer, environment);
    return renderer->commands != VK_NULL_HANDLE;
}

static bool share_a_draw(const fr_instance *a, const fr_instance *b) {
    return a->mesh == b->mesh && a->material == b->material && a->mirrored == b->mirrored &&
           a->projective == b->projective;
}

void fr_draw_scene(fr_renderer *renderer, const fr_gpu_scene *gpu_scene) {
    const fr_scene *scene = gpu_scene->scene;
    if (!begin_drawing(renderer, scene->environment) ||
        !fr_find_visible(renderer, scene, &renderer->view, shows_colors(renderer)))
        return;
    const scene_pass pass = {renderer, gpu_scene, scene, fr_view_region(&renderer->view)};
    const fr_visible *visible = renderer->visible.items;
    for (size_t first = 0, end = 0; first < renderer->visible.count; first = end) {
        while (end < renderer->visible.count &&
               share_a_draw(instance_of(&pass, &visible[first]), instance_of(&pass, &visible[end])))
            end++;
        draw_batch(&pass, &visible[first], end - first);
    }
    for (size_t i = 0; i < renderer->blended.count; i++)
        draw_batch(&pass, &renderer->blended.items[i], 1);
}

void fr_draw_lines(fr_renderer *renderer, const fr_vec3 *ends, size_t end_count, fr_color color) {
    fr_slice slice;
    if (end_count < 2 || !begin_drawing(renderer, (fr_environment){0}) || renderer->target->desc.distance ||
        !fr_frame_take(renderer, end_count * sizeof(float[3]), &slice))
        return;
    const fr_vec3 origin = renderer->view.camera.target;
    for (size_t i = 0; i < end_count; i++)
        fr_store3(slice.data, i, fr_sub(ends[i], origin));
    const fr_material material = fr_make_material(color, 0, 1);
    const uint32_t features = FEATURE_FACELESS | FEATURE_UNLIT | (color.a < 1 ? FEATURE_BLEND : 0);
    if (!bind_surface(renderer, FR_LINES, &material, SHOW_SHADED, features, false))
        return;
    vkCmdBindVertexBuffers(renderer->commands, 0, 2, (VkBuffer[]){slice.buffer, slice.buffer},
                           (VkDeviceSize[]){slice.offset, slice.offset});
    fr_push_matrices(renderer->commands, renderer->pipelines.layout, &renderer->view, fr_translation(origin));
    vkCmdDraw(renderer->commands, (uint32_t)end_count, 1, 0, 0);
    renderer->stats.draws++;
}

void fr_record_meshes(fr_renderer *renderer, const fr_gpu_scene *gpu_scene, VkPipelineLayout layout,
                      const fr_view *view) {
    const fr_scene *scene = gpu_scene->scene;
    const fr_region region = fr_view_region(view);
    if (!renderer->commands || !fr_find_visible(renderer, scene, view, false))
        return;
    for (size_t i = 0; i < renderer->visible.count; i++) {
        const fr_instance *instance = &scene->instances.items[renderer->visible.items[i].instance];
        if (fr_instance_mesh(scene, instance)->primitive != FR_TRIANGLES ||
            !fr_bind_mesh(renderer, gpu_scene, instance->mesh))
            continue;
        fr_set_winding(renderer->commands, view, instance->mirrored);
        fr_push_matrices(renderer->commands, layout, view, instance->to_world);
        fr_draw_visible_runs(renderer, scene, &renderer->visible.items[i], &region);
    }
}
