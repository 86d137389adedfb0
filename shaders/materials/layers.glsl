// The values and maps of glTF's material extensions, as src/look/layers.c binds them.
#ifndef LAYERS_GLSL
#define LAYERS_GLSL

layout(constant_id = 3) const int LAYERS = 0; // those that the material has
const int CLEARCOAT = 1, SHEEN = 2, GLASS = 4, SPECULAR = 8;

// In the order of fr_layer_map.
const int SPECULAR_MAP = 0, SPECULAR_COLOR_MAP = 1, CLEARCOAT_MAP = 2, CLEARCOAT_ROUGHNESS_MAP = 3,
          CLEARCOAT_NORMAL_MAP = 4, SHEEN_COLOR_MAP = 5, SHEEN_ROUGHNESS_MAP = 6, TRANSMISSION_MAP = 7, THICKNESS_MAP = 8;

layout(set = 3, binding = 8) uniform Layers {
    vec3 specularColor;
    float specular;
    vec3 sheenColor;
    float sheenRoughness;
    vec3 attenuationColor;
    float thicknessInDistances; // of attenuation
    float clearcoat, clearcoatRoughness, clearcoatNormalScale, emissiveStrength;
    float ior, transmission, thickness, glassAlpha;
    vec4 uvRows[18];
} layers;

// A device need offer a shader only 16 samplers, so the nine maps share five. Three bits for each map say which it has,
// or 0 for none.
layout(constant_id = 4) const int LAYER_SLOTS = 0;
layout(set = 3, binding = 9) uniform sampler2D layerMap1;
layout(set = 3, binding = 10) uniform sampler2D layerMap2;
layout(set = 3, binding = 11) uniform sampler2D layerMap3;
layout(set = 3, binding = 12) uniform sampler2D layerMap4;
layout(set = 3, binding = 13) uniform sampler2D layerMap5;

bool hasLayer(int layer) {
    return (LAYERS & layer) != 0;
}

int slotOf(int map) {
    return LAYER_SLOTS >> 3 * map & 7;
}

vec2 layerUv(int map) {
    return transformedUv(layers.uvRows[2 * map], layers.uvRows[2 * map + 1]);
}

vec4 layerTexel(int map) {
    switch (slotOf(map)) {
    case 1: return texture(layerMap1, layerUv(map));
    case 2: return texture(layerMap2, layerUv(map));
    case 3: return texture(layerMap3, layerUv(map));
    case 4: return texture(layerMap4, layerUv(map));
    case 5: return texture(layerMap5, layerUv(map));
    default: return vec4(1);
    }
}

#endif
