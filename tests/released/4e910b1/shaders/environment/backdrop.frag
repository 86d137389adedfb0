#version 450
// The panorama along each pixel's ray.
#include "environment/environment.glsl"
#include "view.glsl"

layout(set = 3, binding = 4) uniform sampler2D panorama;
layout(location = 0) out vec4 result;

void main() {
    vec3 ray = mat3(environment.eyeToWorld) * -toViewerAt(gl_FragCoord.xy);
    result = vec4(min(environment.brightness * panoramaLight(panorama, ray), 6e4), 1);
}
