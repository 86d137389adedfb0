// The Hi-Z pyramid's first level: the farthest depth in each block of 4x4 pixels, over all their samples. Under reversed-Z
// depths are negated, so that farther is always greater.
layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 3, binding = 1) uniform Reduction {
    ivec2 corner, lastPixel; // of the view, in the depth image
    float farward;           // the sign of "farther": 1, or -1 for reversed-Z
};
layout(set = 3, binding = 2, r32f) writeonly uniform image2D coarser;

float farthestOfFour(ivec2 pixel); // it, and those to its right and below

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy), pixel = corner + 4 * texel;
    if (any(greaterThanEqual(texel, imageSize(coarser))))
        return;
    float farthest = -1;
    for (int i = 0; i < 4; i++)
        farthest = max(farthest, farthestOfFour(min(pixel + 2 * ivec2(i & 1, i >> 1), lastPixel)));
    imageStore(coarser, texel, vec4(farthest));
}
