// frusta recipe
#include "lab.h"
#include "lab/recipes/recipes.h"

#include <string.h>

typedef struct recipe {
    const char *name, *summary;
    void (*write)(shader_text *s, const fr_view *view);
} recipe;

// clang-format off
static const recipe RECIPES[] = {
    {.name = "distance",       .write = write_distance,       .summary = "from stored depth to the distance along the view axis"},
    {.name = "position",       .write = write_position,       .summary = "from uv and stored depth to a point"},
    {.name = "ndc-to-uv",      .write = write_ndc_to_uv,      .summary = "from NDC to uv in a render target, and back"},
    {.name = "shadow-lookup",  .write = write_shadow_lookup,  .summary = "whether a shadow map shades a point"},
    {.name = "skybox",         .write = write_skybox,         .summary = "a cube on the far plane"},
    {.name = "frustum-planes", .write = write_frustum_planes, .summary = "the planes of a view-projection, and a sphere's test"},
    {.name = "cube-faces",     .write = write_cube_faces,     .summary = "a cube map's directions, and the views that draw it"},
    {.name = "matrix-layout",  .write = write_matrix_layout,  .summary = "how a matrix's bytes meet mul and row_major"},
};
// clang-format on

static fr_status find_recipe(const char *name, const recipe **found) {
    text names = {0};
    for (const recipe *r = RECIPES; r < RECIPES + COUNT(RECIPES); r++) {
        *found = r;
        if (name && strcmp(name, r->name) == 0)
            return fr_ok();
        append(&names, "%s, ", r->name);
    }
    if (!name)
        return fr_fail(FR_ERROR_ARGUMENT, "recipe needs a NAME: %sor list", names.chars);
    return fr_fail(FR_ERROR_ARGUMENT, "there is no recipe '%s'; choose from %sor list", name, names.chars);
}

static void write_heading(text *out, const settings *asked, const recipe *r, const fr_view *view) {
    const fr_volume lens = view->camera.volume;
    const fr_depth_range range = fr_state_depth_range(view->state);
    append(out, "// %s, for ", r->name);
    if (asked->source.has_tool && !asked->has_api)
        append(out, "%s: %s depth", fr_describe_tool(asked->source.tool)->name,
               view->convention.reversed_z ? "reversed" : "standard");
    else
        append_convention(out, view);
    append(out, "; %s lens", lens.parallel ? "parallel" : "perspective");
    if (isinf(lens.z_far))
        append(out, " with no far plane");
    if (has_depth_range(view->convention))
        append(out, "; depth range %g to %g", range.min, range.max);
    if (view->convention.log_depth)
        append(out, "; logarithmic depth");
    append(out, "\n\n");
}

// Both languages also compile to SPIR-V, so neither says which API is meant.
static void note_api(const settings *asked, output_format language) {
    if (asked->has_api || asked->has_y_flip || asked->source.has_tool)
        return;
    if (language == FORMAT_HLSL)
        say("note: ", "this is for Vulkan's convention; for Direct3D's, give --api d3d");
    if (language == FORMAT_WGSL)
        say("note: ", "this is for Vulkan's convention; for that of WebGPU and wgpu, give --api webgpu");
}

fr_status run_recipe(const settings *asked) {
    if (asked->operand && strcmp(asked->operand, "list") == 0) {
        for (const recipe *r = RECIPES; r < RECIPES + COUNT(RECIPES); r++)
            printf("%-15s %s\n", r->name, r->summary);
        return fr_ok();
    }
    const recipe *chosen = NULL;
    FR_TRY(find_recipe(asked->operand, &chosen));

    composition p;
    FR_TRY(set_up_composition(asked, NULL, &p));
    const fr_view view = lay_out(&p).items[0].view;
    text out = {0};
    shader_text s = {.out = &out,
                     .language = asked->output.format == FORMAT_TEXT ? FORMAT_GLSL : asked->output.format};
    note_api(asked, s.language);
    write_heading(&out, asked, chosen, &view);
    chosen->write(&s, &view);
    printf("%.*s", (int)out.length - 1, out.chars); // without the empty line after the last function
    return fr_ok();
}
