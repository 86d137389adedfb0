#version 450
#extension GL_EXT_nonuniform_qualifier : require

layout(set = 3, binding = 4) uniform sampler2D textures[];
layout(location = 0) in vec3 light;
layout(location = 1) in vec2 uv;
layout(location = 2) flat in uint textureIndex;
layout(location = 0) out vec4 result;

void main() {
    // Fragments of different nodes may be shaded together, which the qualifier allows for.
    result = vec4(light * texture(textures[nonuniformEXT(textureIndex)], uv).rgb, 1);
}
