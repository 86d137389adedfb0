// Walks over the scene for the full look, one kind of surface at a time.
#include "look_parts.h"
#include "pass/renderer.h"

#include <string.h>

enum { PART_CONSTANT = 9 }; // of shaders/look/lit.glsl

// One walk over the scene, which draws one kind of surface.
typedef struct walk {
    fr_look *look;
    surface_kind kind;
    fr_node_id mirror; // if this is the reflection in one
    fr_bound_layers layers;
} walk;

surface_kind fr_kind_of_surface(const fr_look *look, const fr_material *material, bool in_mirror) {
    if (look->lighting.part != FR_LOOK_WHOLE)
        return OPAQUE;
    if (material->layers.transmission > 0 && !material->unlit && !in_mirror)
        return GLASS;
    return material->alpha == FR_ALPHA_BLEND ? BLENDED : OPAQUE;
}

void fr_note_surface(void *user, fr_scene_draw *draw) {
    fr_look *look = user;
    const fr_material *material = fr_scene_material(look->scene, draw->material);
    const surface_kind kind = fr_kind_of_surface(look, material, false);
    look->in_view[kind] = true;
    look->has_rough_glass |= kind == GLASS && material->roughness > 0.06f;
    look->has_own_shader |= draw->material_shader != NULL;
    look->has_own_cutout |= draw->material_shader && material->alpha == FR_ALPHA_MASK;
    draw->skip = kind != OPAQUE;
}

// Whether it includes lit.glsl, and so can draw each part of the light.
static bool draws_parts(const fr_look *look, fr_shader *shader) {
    const fr_program *program = fr_get_program(look->renderer, shader, fr_first_variant(shader));
    return program && strcmp(program->reflection.constants[PART_CONSTANT].name, "PART") == 0;
}

static void bind_material(void *user, fr_scene_draw *draw) {
    walk *w = user;
    const fr_material *material = fr_scene_material(w->look->scene, draw->material);
    draw->skip =
        fr_kind_of_surface(w->look, material, w->mirror.id) != w->kind || draw->node.id == w->mirror.id;
    if (draw->material_shader &&
        (w->look->part == FR_LOOK_WHOLE || draws_parts(w->look, draw->material_shader)))
        draw->shader = draw->material_shader;
    if (!draw->skip)
        fr_bind_layers(w->look->renderer, w->look->gpu_scene, draw, material, w->kind == GLASS, &w->layers);
}

void fr_draw_surfaces(fr_look *look, surface_kind kind, fr_node_id mirror) {
    walk w = {.look = look, .kind = kind, .mirror = mirror};
    const fr_scene_drawing drawing = {
        .shader = look->lit_shader,
        .before_draw = bind_material,
        .user = &w,
        .share_draws = kind != GLASS,
        .solid = kind != BLENDED,
    };
    // What a shader cuts out has hidden things in the pre-pass that are now seen.
    if (look->lighting.culler && !look->has_own_cutout && kind == OPAQUE && !mirror.id)
        fr_draw_seen(look->renderer, look->lighting.culler, look->gpu_scene, &drawing);
    else if (look->in_view[kind] || mirror.id)
        fr_draw_scene_with(look->renderer, look->gpu_scene, &drawing);
}
