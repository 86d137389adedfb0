// Calls the recipes, and `frusta matrix`'s two constants, which test_apis.c puts before this. That also
// numbers the probes, fills in what follows a dollar sign, and enables the marked lines for logarithmic depth.

layout(BINDING(0), std140) uniform Values {
    mat4 view, projection, viewProjection, inverseViewProjection, light, viewByRows, projectionByRows;
    vec3 eye;
    float zNear, zFar, bias;
    int probe, face;
} u;

#ifdef VERTEX
layout(location = 0) in vec3 position;
layout(location = 0) out vec3 world;
layout(location = 1) out vec4 clipPos;

vec4 place(vec4 p) {
    if (u.probe == PASTED) { return projection * (view * p); }
    if (u.probe == BY_COLUMNS) { return transformTranslationAt12(u.projection, transformTranslationAt12(u.view, p)); }
    if (u.probe == BY_ROWS) { return transformTranslationAt3(u.projectionByRows, transformTranslationAt3(u.viewByRows, p)); }
    if (u.probe == FROM_LIGHT || u.probe == PLANES) { return u.light * p; }
    if (u.probe == SKY) { return skyboxPosition(p.xyz, u.view, u.projection); }
    if (u.probe == FACE) { return u.projection * (cubeFaceView(u.face, u.eye) * p); }
    if (u.probe == CUBE) { return p; }
    return u.viewProjection * p;
}

void main() {
    world = position;
    clipPos = place(vec4(position, 1));
    gl_Position = clipPos;
}
#else
layout(BINDING(1)) uniform sampler2D depthMap;
layout(BINDING(2)) uniform sampler2DShadow shadowMap;
layout(BINDING(3)) uniform samplerCube cubeMap;
layout(location = 0) in vec3 world;
layout(location = 1) in vec4 clipPos;
layout(location = 0) out vec4 color;

vec4 shade() {
    if (u.probe == READ_DEPTH) {
        vec2 uv = ndcToUv(uvToNdc(ndcToUv(clipPos.xy / clipPos.w)));
        float depth = textureLod(depthMap, uv, 0).r;
        return vec4(positionFromDepth(uv, depth, u.inverseViewProjection $LOG_FAR), distanceFromDepth(depth $LENS));
    }
    if (u.probe == SHADOW) { return vec4(world, 1 + shadowVisibility(shadowMap, world, u.light, u.bias $LOG_FAR)); }
    if (u.probe == SKY) { return vec4(world, 2); }
    if (u.probe == PLANES) { return vec4(world, sphereInFrustum(u.viewProjection, world, 0.3) ? 2 : 1); }
    if (u.probe == FACE) { return vec4(normalize(cubeDirection(u.face, gl_FragCoord.xy / 256)), distance(world, u.eye)); }
    if (u.probe == CUBE && gl_FragCoord.x < 6) { return frustumPlane(u.viewProjection, int(gl_FragCoord.x)); }
    if (u.probe == CUBE) {
        vec2 angles = world.xy * vec2(3.14, 1.57);
        vec3 direction = normalize(vec3(cos(angles.y) * cos(angles.x), sin(angles.y), cos(angles.y) * sin(angles.x)));
        vec4 texel = textureLod(cubeMap, direction, 0);
        return vec4(direction, dot(texel.xyz, direction) > 0.9999 ? texel.w : -texel.w);
    }
    return vec4(world, 1);
}

void main() {
    color = shade();
    //log gl_FragDepth = u.probe == SKY || u.probe == CUBE ? gl_FragCoord.z : depthFromDistance(clipPos.w, u.zFar);
}
#endif
