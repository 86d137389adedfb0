// What the steps of bloom share.
layout(set = 3, binding = 0) uniform sampler2D source;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

// The part of a colour that is brighter than white, with its hue. It has a limit, since one pixel of mirrored sun would
// flash over the whole picture.
vec3 excess(vec3 light) {
    float peak = max(max(light.r, light.g), max(light.b, 1));
    return max(light, 0) * (min(peak - 1, 64) / peak);
}

// Filtered, at an offset in texels.
vec3 tap(float x, float y) {
    return textureLod(source, uv + vec2(x, y) / textureSize(source, 0), 0).rgb;
}

vec3 diagonals(float reach) {
    return tap(-reach, -reach) + tap(reach, -reach) + tap(-reach, reach) + tap(reach, reach);
}

vec3 sides(float reach) {
    return tap(-reach, 0) + tap(reach, 0) + tap(0, -reach) + tap(0, reach);
}
