// As probes.glsl.

struct Values {
    view: mat4x4f, projection: mat4x4f, viewProjection: mat4x4f, inverseViewProjection: mat4x4f, light: mat4x4f,
    viewByRows: mat4x4f, projectionByRows: mat4x4f,
    eye: vec3f, zNear: f32, zFar: f32, bias: f32, probe: i32, face: i32,
}
@group(0) @binding(0) var<uniform> u: Values;
@group(0) @binding(1) var depthMap: texture_depth_2d;
@group(0) @binding(2) var cubeMap: texture_cube<f32>;
@group(0) @binding(3) var nearest: sampler;
@group(0) @binding(4) var comparing: sampler_comparison;

struct Varying {
    @builtin(position) position: vec4f,
    @location(0) world: vec3f,
    @location(1) clipPos: vec4f,
}

struct Result {
    @location(0) color: vec4f,
    //log @builtin(frag_depth) depth: f32,
}

fn place(p: vec4f) -> vec4f {
    if (u.probe == PASTED) { return projection * (view * p); }
    if (u.probe == BY_COLUMNS) { return transformTranslationAt12(u.projection, transformTranslationAt12(u.view, p)); }
    if (u.probe == BY_ROWS) { return transformTranslationAt3(u.projectionByRows, transformTranslationAt3(u.viewByRows, p)); }
    if (u.probe == FROM_LIGHT || u.probe == PLANES) { return u.light * p; }
    if (u.probe == SKY) { return skyboxPosition(p.xyz, u.view, u.projection); }
    if (u.probe == FACE) { return u.projection * (cubeFaceView(u.face, u.eye) * p); }
    if (u.probe == CUBE) { return p; }
    return u.viewProjection * p;
}

@vertex fn vertexMain(@location(0) position: vec3f) -> Varying {
    let clipPos = place(vec4f(position, 1));
    return Varying(clipPos, position, clipPos);
}

fn shade(v: Varying) -> vec4f {
    if (u.probe == READ_DEPTH) {
        let uv = ndcToUv(uvToNdc(ndcToUv(v.clipPos.xy / v.clipPos.w)));
        let depth = textureSampleLevel(depthMap, nearest, uv, 0);
        return vec4f(positionFromDepth(uv, depth, u.inverseViewProjection $LOG_FAR), distanceFromDepth(depth $LENS));
    }
    if (u.probe == SHADOW) { return vec4f(v.world, 1 + shadowVisibility(depthMap, comparing, v.world, u.light, u.bias $LOG_FAR)); }
    if (u.probe == SKY) { return vec4f(v.world, 2); }
    if (u.probe == PLANES) { return vec4f(v.world, select(1.0, 2.0, sphereInFrustum(u.viewProjection, v.world, 0.3))); }
    if (u.probe == FACE) { return vec4f(normalize(cubeDirection(u.face, v.position.xy / 256)), distance(v.world, u.eye)); }
    if (u.probe == CUBE && v.position.x < 6) { return frustumPlane(u.viewProjection, i32(v.position.x)); }
    if (u.probe == CUBE) {
        let angles = v.world.xy * vec2f(3.14, 1.57);
        let direction = normalize(vec3f(cos(angles.y) * cos(angles.x), sin(angles.y), cos(angles.y) * sin(angles.x)));
        let texel = textureSampleLevel(cubeMap, nearest, direction, 0);
        return vec4f(direction, select(-texel.w, texel.w, dot(texel.xyz, direction) > 0.9999));
    }
    return vec4f(v.world, 1);
}

@fragment fn fragmentMain(v: Varying) -> Result {
    var result: Result;
    result.color = shade(v);
    //log result.depth = select(depthFromDistance(v.clipPos.w, u.zFar), v.position.z, u.probe == SKY || u.probe == CUBE);
    return result;
}
