// Logarithmic depth, for a fragment shader: gl_FragDepth = logDepth(). It is not linear across a triangle, so the
// rasteriser cannot interpolate it. Writing it turns the early depth test off.
#ifndef LOG_DEPTH_GLSL
#define LOG_DEPTH_GLSL

#include "view.glsl"

// In perspective, clip w is the distance, and gl_FragCoord.w is 1 over that.
float logDepth() {
    return view.logDepthLine.y + view.logDepthLine.x * log(1 + 1 / gl_FragCoord.w);
}

#endif
