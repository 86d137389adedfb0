#version 450
// The colour of a fragment: lit, or one of the pictures of fr_show.
#ifndef FULL
#define NORMAL_ONLY
#endif
#include "surface.glsl"

#include "clipped.glsl"
#include "depth.glsl"
#include "lighting.glsl"

#if defined(LOG_DEPTH) && defined(VIEW_HAS_LOG_DEPTH)
#include "log_depth.glsl"
#define STORED_DEPTH logDepth()
#else
#define STORED_DEPTH gl_FragCoord.z
#endif

layout(location = 0) out vec4 result;

vec3 litColor(vec3 n, vec3 toViewer, vec3 albedo) {
    vec2 surface = metallicRoughness();
    return shade(n, toViewer, albedo, surface.x, surface.y) * bakedOcclusion() + emission();
}

void main() {
    vec4 base = baseColor();
    // From the pixel and not the position, so that plain shading interpolates nothing but the normal.
    vec3 toViewer = toViewerAt(gl_FragCoord.xy);
    vec3 n = surfaceNormal();

    // The target encodes to sRGB, so a value that must reach the file as it is gets decoded here.
    vec3 color;
    if (SHOW == SHOW_DISTANCE)
        color = vec3(viewDistance(eyePosition));
    else if (SHOW == SHOW_DEPTH)
        color = rampColor((viewDistance(eyePosition) - view.rampNear) / (view.rampFar - view.rampNear));
    else if (SHOW == SHOW_PRECISION) // a little shading keeps the shapes apart
        color = rampColor(precisionRamp(viewDistance(eyePosition))) * (0.7 + 0.3 * abs(dot(n, toViewer)));
    else if (SHOW == SHOW_RAW_DEPTH)
        color = srgbToLinear(vec3(STORED_DEPTH));
    else if (SHOW == SHOW_NORMALS)
        color = srgbToLinear(clamp(0.5 + 0.5 * mat3(view.eyeToWorld) * n, 0, 1));
    else if (SHOW == SHOW_WIREFRAME || has(FEATURE_UNLIT))
        color = base.rgb;
    else
        color = litColor(n, toViewer, base.rgb);

    if (isDimmed())
        color = dimmed(color);
    result = withAlpha(color, base.a);
#ifdef LOG_DEPTH_GLSL
    gl_FragDepth = STORED_DEPTH;
#endif
}
