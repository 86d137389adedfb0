// A unit sphere, cut into patches by longitude and latitude.
#extension GL_EXT_mesh_shader : require
#include <push.glsl>

const uint COLUMNS = 16, ROWS = 8;

// From the task shader to the mesh shaders that it starts.
struct Kept {
    uint row, columns[COLUMNS];
};
taskPayloadSharedEXT Kept kept;

// `place` counts patches, from the south pole. The point is also its own normal.
vec3 onGlobe(vec2 place) {
    vec2 angles = radians(vec2(360, 180) * place / vec2(COLUMNS, ROWS));
    return vec3(sin(angles.y) * sin(angles.x), -cos(angles.y), sin(angles.y) * cos(angles.x));
}
