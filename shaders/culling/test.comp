#version 450
// The Hi-Z test. A piece, which is a range of clusters, is hidden if the nearest corner of its box lies behind the farthest
// depth in all the pixels that the box covers.
layout(local_size_x = 64) in;

// The box has been through every matrix, the viewport's too. Dividing by w gives pixel and stored depth, under any convention.
struct Piece {
    vec4 centre, axes[3];
    uint indexCount, firstIndex, instance;
    int command; // its place among the commands, or -1 if it has been drawn already
};

struct Command {
    uint indexCount, instanceCount, firstIndex;
    int vertexOffset;
    uint firstInstance;
};

layout(set = 3, binding = 0) uniform Test {
    vec2 viewSize;
    float farSign, leastGap; // a gap in depth that rounding cannot close
    uint count;
};
layout(set = 3, binding = 1) uniform sampler2D pyramid;
layout(set = 3, binding = 2) readonly buffer Pieces { Piece pieces[]; };
layout(set = 3, binding = 3) writeonly buffer Commands { Command commands[]; };
layout(set = 3, binding = 4) writeonly buffer Results { uint results[]; };

// Of a depth, as a share of it: the box and the surfaces each go through two matrices and a division.
const float DEPTH_ROUNDING = 4e-6;
// The rasteriser moves vertices to its own grid, which may be as coarse as a sixteenth of a pixel. This is two steps.
const float SNAPPING = 0.125;

bool mayBeSeen(Piece piece) {
    vec3 low = vec3(3e38), high = vec3(-3e38);
    for (int i = 0; i < 8; i++) {
        vec3 way = vec3(i & 1, i >> 1 & 1, i >> 2) * 2 - 1;
        vec4 corner = piece.centre + way.x * piece.axes[0] + way.y * piece.axes[1] + way.z * piece.axes[2];
        vec3 place = vec3(corner.xy, farSign * corner.z) / corner.w;
        low = min(low, place);
        high = max(high, place);
    }
    // A box that reaches behind the eye has no outline in the picture.
    float leastW = piece.centre.w - abs(piece.axes[0].w) - abs(piece.axes[1].w) - abs(piece.axes[2].w);
    if (!(leastW > 1e-3 * abs(piece.centre.w)))
        return true;

    ivec2 first = ivec2(clamp(low.xy - SNAPPING, vec2(0), viewSize - 1)) >> 2;
    ivec2 last = ivec2(clamp(high.xy + SNAPPING, vec2(0), viewSize - 1)) >> 2;

    // The finest level in which the box covers no more than 5x5 texels.
    int level = clamp(findMSB(max(last.x - first.x, last.y - first.y)) - 1, 0, textureQueryLevels(pyramid) - 1);
    float nearest = low.z - leastGap - DEPTH_ROUNDING * abs(low.z);
    for (int y = first.y >> level; y <= last.y >> level; y++)
        for (int x = first.x >> level; x <= last.x >> level; x++)
            if (!(nearest > texelFetch(pyramid, ivec2(x, y), level).r))
                return true;
    return false;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= count)
        return;
    Piece piece = pieces[index];
    uint seen = uint(mayBeSeen(piece));
    results[index] = seen;
    if (piece.command >= 0)
        commands[piece.command] = Command(piece.indexCount, seen, piece.firstIndex, 0, piece.instance);
}
