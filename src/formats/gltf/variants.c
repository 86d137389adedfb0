// KHR_materials_variants: named sets of materials, of which one is chosen as the file loads.
#include "formats/gltf/gltf.h"

static const char EXTENSION[] = "KHR_materials_variants";

fr_status gltf_read_variants(gltf_reader *g) {
    fr_scene *scene = g->loader->scene;
    const json_t *variants = json_object_get(gltf_extension(g->root, EXTENSION), "variants");
    for (size_t i = 0; i < json_array_size(variants); i++) {
        char *name = fr_duplicate_text(fr_json_text(json_array_get(variants, i), "name", ""));
        if (!name || !FR_PUSH(scene->variants, name)) {
            free(name);
            return fr_out_of_memory();
        }
        fr_make_printable(name);
    }
    return fr_find_variant(g->loader, &g->variant);
}

const json_t *gltf_material_of(const gltf_reader *g, const json_t *primitive) {
    const json_t *mappings = json_object_get(gltf_extension(primitive, EXTENSION), "mappings");
    for (size_t i = 0; g->loader->desc.variant && i < json_array_size(mappings); i++) {
        const json_t *mapping = json_array_get(mappings, i);
        const json_t *variants = json_object_get(mapping, "variants");
        for (size_t k = 0; k < json_array_size(variants); k++) {
            const json_t *index = json_array_get(variants, k);
            if (json_is_number(index) && json_number_value(index) == (double)g->variant)
                return json_object_get(mapping, "material");
        }
    }
    return json_object_get(primitive, "material");
}
