// The current view, for any shader. These functions hold under every convention and lens.
#ifndef VIEW_GLSL
#define VIEW_GLSL

#include "interface.h"

layout(set = 0, binding = 0) uniform ViewBlock { ViewUniforms view; };

// These two go through the matrix, so they do not hold for logarithmic depth.
// The point in eye space that a pixel shows, from the depth stored there. Pixel centres are at .5, as in gl_FragCoord.
vec3 eyePositionAt(vec2 pixel, float storedDepth) {
    vec4 point = view.pixelToEye * vec4(pixel, storedDepth, 1);
    return point.xyz / point.w;
}

// And back: x and y are the pixel, and z is the stored depth.
vec3 pixelOf(vec3 eyePosition) {
    vec4 pixel = view.eyeToPixel * vec4(eyePosition, 1);
    return pixel.xyz / pixel.w;
}

float distanceOf(vec3 eyePosition) {
    return dot(eyePosition, view.forward);
}

bool isBackground(float storedDepth) {
    return storedDepth == view.clearDepth;
}

// The unit direction from what a pixel shows toward the viewer.
vec3 toViewerAt(vec2 pixel) {
    return normalize(vec3(view.viewerPerPixel * pixel + view.viewerAtCorner, -view.forward.z));
}

#endif
