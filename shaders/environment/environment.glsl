// Image-based lighting by the split sum: the prefiltered surroundings in a direction of eye space, and the BRDF table.
#ifndef ENVIRONMENT_GLSL
#define ENVIRONMENT_GLSL

#include "environment/directions.glsl"

layout(set = 3, binding = 0) uniform Environment {
    mat4 eyeToWorld;
    float brightness;
} environment;
layout(set = 3, binding = 1) uniform samplerCube prefiltered;
layout(set = 3, binding = 2) uniform sampler2D reflectionTable; // the split-sum BRDF table
layout(set = 3, binding = 3) uniform samplerCube irradiance;

vec3 blurredEnvironment(vec3 direction, float roughness) {
    vec3 inWorld = mat3(environment.eyeToWorld) * direction;
    return environment.brightness * textureLod(prefiltered, inWorld, levelOfRoughness(roughness)).rgb;
}

vec3 matteEnvironment(vec3 n) {
    return environment.brightness * textureLod(irradiance, mat3(environment.eyeToWorld) * n, 0).rgb;
}

// See table.frag.
struct Reflection {
    float headOn, atGrazing; // the weights of the two reflectances
    float lean, sheen;
};

Reflection reflectionOf(float nv, float roughness) {
    vec4 row = textureLod(reflectionTable, (vec2(sqrt(nv), roughness) * 31 + 0.5) / 32, 0);
    return Reflection(row.x, row.y, row.z, row.w);
}

#endif
