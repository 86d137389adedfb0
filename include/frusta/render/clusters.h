// For those who cull: the parts of a draw, which `before_draw` can look at and skip one by one. Nothing else
// needs this header. src/effects/culling is its user.
#ifndef FRUSTA_RENDER_CLUSTERS_H
#define FRUSTA_RENDER_CLUSTERS_H

#include <frusta/render/draws.h>

#ifdef __cplusplus
extern "C" {
#endif

// A cluster, or several that are neighbours: a range of a mesh's indices that lies in view. Those of a
// prepared mesh come roughly from near to far.
struct fr_piece {
    fr_node_id node;
    uint32_t instance; // that node's place among those of the draw
    uint32_t first_index, index_count;
    const fr_mat4 *to_world;
    const fr_box *box; // around it, before that transform
    bool skip;         // may be changed
};

#ifdef __cplusplus
}
#endif
#endif
