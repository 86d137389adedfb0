#version 450
#include <view.glsl>

struct Lamp {
    vec3 position;
    float reach;
    vec3 color;
};

layout(set = 3, binding = 0) uniform sampler2D albedos;
layout(set = 3, binding = 1) uniform sampler2D normals;
layout(set = 3, binding = 2) uniform sampler2D depths;
layout(set = 3, binding = 3) readonly buffer Lamps { Lamp lamps[]; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    float depth = texture(depths, uv).r;
    if (isBackground(depth))
        discard;
    vec3 position = eyePositionAt(gl_FragCoord.xy, depth), n = textureLod(normals, uv, 0).xyz;
    vec3 light = vec3(0.01);
    for (int i = 0; i < lamps.length(); i++) {
        vec3 toLamp = lamps[i].position - position;
        float fade = max(1 - length(toLamp) / lamps[i].reach, 0);
        light += lamps[i].color * fade * fade * fade * max(dot(n, normalize(toLamp)), 0);
    }
    result = vec4(textureLod(albedos, uv, 0).rgb * light, 1);
}
