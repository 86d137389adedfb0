#version 450
#include <surface.glsl>

layout(location = 0) out vec4 albedo;
layout(location = 1) out vec4 normal;

void main() {
    vec4 base = baseColor();
    normal = vec4(surfaceNormal(), 0);
    albedo = withAlpha(base.rgb, base.a);
}
