#version 450

layout(binding = 0) uniform sampler2D shadowMap;
layout(binding = 1) uniform Light { mat4 eyeToLight; };
layout(location = 0) in vec4 eyePosition;
layout(location = 0) out vec4 color;

void main() {
    vec3 light = (eyeToLight * eyePosition).xyz; // a parallel lens, so w is 1
    vec3 normal = normalize(cross(dFdy(eyePosition.xyz), dFdx(eyePosition.xyz)));
    vec3 toLight = -normalize(transpose(eyeToLight)[2].xyz); // where the light's depth falls
    float lit = 0;
    for (int i = 0; i < 9; i++) {
        vec2 uv = 0.5 + 0.5 * light.xy + vec2(i % 3 - 1, i / 3 - 1) / textureSize(shadowMap, 0);
        lit += step(light.z - 0.006, texture(shadowMap, uv).r) / 9;
    }
    color = vec4(vec3(0.1, 0.12, 0.16) + vec3(0.9, 0.8, 0.65) * lit * max(dot(normal, toLight), 0), 1);
}
