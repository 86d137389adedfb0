// How a vertex shader takes a normal to eye space.
#include "mesh.glsl"

// The inverse transpose, up to a positive factor. It keeps normals across the surface under any scale.
vec3 transformNormal(mat3 m, vec3 n) {
    vec3 sizes = abs(m[0]) + abs(m[1]) + abs(m[2]);
    m *= 1 / (sizes.x + sizes.y + sizes.z);
    if (!has(FEATURE_STRETCHED)) // a turn, a mirror or an even scale is its own inverse transpose
        return m * n;
    mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    return dot(m[0], cofactors[0]) < 0 ? -(cofactors * n) : cofactors * n;
}
