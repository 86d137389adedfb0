// Casts rays at the scene that ray_query.c binds.
#extension GL_EXT_ray_query : require

layout(set = 3, binding = 0) uniform accelerationStructureEXT world;
layout(set = 3, binding = 1) uniform Rays {
    mat4 eyeToWorld;
    vec3 lamp;
};

vec3 inWorld(vec3 eyePoint) {
    return (eyeToWorld * vec4(eyePoint, 1)).xyz;
}

// How far along the way from `start` to `end` the first triangle lies, from 0 to 1. Negative for none.
float firstHit(vec3 start, vec3 end) {
    rayQueryEXT query;
    rayQueryInitializeEXT(query, world, gl_RayFlagsOpaqueEXT, 0xFF, start, 0, end - start, 1);
    while (rayQueryProceedEXT(query)) {
    }
    bool hits = rayQueryGetIntersectionTypeEXT(query, true) != gl_RayQueryCommittedIntersectionNoneEXT;
    return hits ? rayQueryGetIntersectionTEXT(query, true) : -1;
}
