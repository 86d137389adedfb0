// From a material and a view to the features that a pipeline is specialised for.
#include "render/shading.h"

#include "base/shader_interface.h"

static uint32_t show_of(const fr_renderer *renderer) {
    return renderer->pass.distance || !renderer->pass.formats.color ? SHOW_DISTANCE
                                                                    : (uint32_t)renderer->view.show;
}

bool fr_shows_colors(const fr_renderer *renderer) {
    return show_of(renderer) <= SHOW_WIREFRAME;
}

static uint32_t surface_features(const fr_surface_kind *surface, bool may_blend) {
    const fr_material_kind *material = &surface->material;
    const bool has_normals = !(surface->absent & 1u << FR_NORMALS);
    const bool has_uvs = !(surface->absent & 1u << FR_UVS);
    const bool has_colors = !(surface->absent & 1u << FR_COLORS);
    uint32_t features = surface->features | material->features;
    if (!has_uvs &&
        features & 1u << MAP_EMISSIVE) // a factor that was meant for a map would make all of it glow
        features &= ~(uint32_t)FEATURE_EMISSIVE;
    if (!has_uvs)
        features &= ~(uint32_t)FEATURE_MAPS;
    if (has_uvs && !(surface->absent & 1u << FR_SECOND_UVS))
        features |= FEATURE_SECOND_UVS;
    if (!(surface->absent & 1u << FR_TANGENTS))
        features |= FEATURE_TANGENTS;
    if (has_colors)
        features |= FEATURE_COLORS;
    // Depth cannot be blended: a blended surface counts there wherever it can be seen at all.
    if (material->alpha != FR_ALPHA_OPAQUE)
        features |= material->alpha == FR_ALPHA_BLEND && may_blend ? FEATURE_BLEND : FEATURE_MASK;
    if (surface->primitive != FR_TRIANGLES)
        features = (features | FEATURE_FACELESS) & ~FEATURE_FACETED;
    // The colours of a scan have the light in them already.
    if (surface->primitive != FR_TRIANGLES && (!has_normals || has_colors))
        features |= FEATURE_UNLIT;

    return features;
}

static uint32_t view_features(const fr_view *view, uint32_t show) {
    uint32_t features = 0;
    if (view->linear_light)
        features |= FEATURE_LINEAR_LIGHT;
    if (view->dim_clipped && show != SHOW_DISTANCE)
        features |= FEATURE_DIM;
    if (view->linearize.c != 0 || view->linearize.d != 0)
        features |= FEATURE_LINEARIZE;
    return features;
}

// What can change mesh.frag's result. The rest would only make more pipelines.
static uint32_t features_that_matter(uint32_t show, uint32_t features) {
    const uint32_t for_color = 1u << MAP_BASE_COLOR | FEATURE_COLORS;
    const uint32_t for_normal = 1u << MAP_NORMAL | FEATURE_FACELESS | FEATURE_STRETCHED | FEATURE_FACETED;
    const bool lit = show == SHOW_SHADED && !(features & FEATURE_UNLIT);
    uint32_t matter = FEATURE_MASK | FEATURE_BLEND | FEATURE_DIM | FEATURE_PROJECTIVE;
    if (lit)
        matter |= FEATURE_MAPS | FEATURE_EMISSIVE | FEATURE_SUN | FEATURE_LINEAR_LIGHT;
    if (show == SHOW_SHADED)
        matter |= FEATURE_UNLIT;
    if (show <= SHOW_WIREFRAME || features & FEATURE_MASK)
        matter |= for_color;
    if (lit || show == SHOW_NORMALS || show == SHOW_PRECISION)
        matter |= for_normal;
    if (show == SHOW_DEPTH || show == SHOW_PRECISION || show == SHOW_DISTANCE)
        matter |= FEATURE_LINEARIZE;
    if (features & matter & FEATURE_MAPS)
        matter |= FEATURE_SECOND_UVS;
    if (features & matter & 1u << MAP_NORMAL)
        matter |= FEATURE_TANGENTS;
    return features & matter;
}

fr_shading fr_choose_shading(const fr_renderer *renderer, const fr_shader *shader,
                             const fr_surface_kind *surface) {
    const uint32_t show = show_of(renderer);
    const bool ours = shader->is_mesh_shader;
    uint32_t features = surface_features(surface, fr_shows_colors(renderer) && !surface->solid) |
                        view_features(&renderer->view, show);
    if (ours && !renderer->shaders.library.replaced) // an edited copy may look at any of them
        features = features_that_matter(show, features);

    fr_shading shading = {
        .key = fr_key_for_view(renderer, &renderer->view),
        .see_through = features & FEATURE_BLEND,
    };
    fr_pipeline_key *key = &shading.key;
    key->primitive = surface->primitive;
    key->blend = shader->desc.blend;
    if (key->blend == FR_BLEND_AUTO && shading.see_through)
        key->blend = FR_BLEND_OVER;
    key->wireframe = show == SHOW_WIREFRAME && surface->primitive == FR_TRIANGLES;
    key->depth_only =
        ours && !key->formats.color && !(features & FEATURE_MASK) && renderer->view.state.log_far == 0;
    key->absent_inputs = fr_has_own_vertices(shader) || shader->code.other.words ? surface->absent : 0;
    key->constants[FR_CONSTANT_SHOW] = show;
    key->constants[FR_CONSTANT_FEATURES] = features;

    const bool needs_full = features & (FEATURE_MAPS | FEATURE_COLORS | FEATURE_DIM) ||
                            (show > SHOW_WIREFRAME && key->formats.color);
    shading.variant = !ours || needs_full ? FR_MESH_FULL : 0;
    if (shader->vertex_owner)
        shading.variant = FR_MESH_FULL;
    else if (shader->desc.folder)
        shading.variant = fr_first_variant(shader);
    else if (shading.variant && features & (FEATURE_SECOND_UVS | FEATURE_TANGENTS))
        shading.variant |= FR_MESH_EXTRA;
    if (surface->primitive == FR_POINTS)
        shading.variant |= FR_MESH_POINTS;
    else if (surface->instanced)
        shading.variant |= FR_MESH_INSTANCED;
    return shading;
}
