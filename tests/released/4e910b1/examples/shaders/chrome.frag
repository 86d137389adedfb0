#version 450
#include <surface.glsl>

layout(set = 3, binding = 0) uniform samplerCube surroundings;
layout(location = 0) out vec4 result;

void main() {
    vec3 mirrored = mat3(view.eyeToWorld) * reflect(-toViewerAt(gl_FragCoord.xy), surfaceNormal());
    result = vec4(baseColor().rgb * texture(surroundings, mirrored * vec3(1, 1, -1)).rgb, 1);
}
