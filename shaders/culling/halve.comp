#version 450
// Each further level of the Hi-Z pyramid keeps the farthest of four texels.
layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 3, binding = 0, r32f) readonly uniform image2D finer;
layout(set = 3, binding = 1, r32f) writeonly uniform image2D coarser;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(texel, imageSize(coarser))))
        return;
    float farthest = -1;
    for (int i = 0; i < 4; i++)
        farthest = max(farthest, imageLoad(finer, 2 * texel + ivec2(i & 1, i >> 1)).r);
    imageStore(coarser, texel, vec4(farthest));
}
