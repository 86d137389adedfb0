// As probes.glsl.

struct Values {
    float4x4 view, projection, viewProjection, inverseViewProjection, light;
    row_major float4x4 viewByRows; // which swaps the two transforms
    float4x4 projectionByRows;
    float3 eye;
    float zNear, zFar, bias;
    int probe, face;
};
cbuffer Block : register(b0) { Values u; };
Texture2D<float> depthMap : register(t0);
TextureCube<float4> cubeMap : register(t1);
SamplerState nearest : register(s0);
SamplerComparisonState comparing : register(s1);

struct Varying {
    float4 position : SV_Position;
    float3 world : WORLD;
    float4 clipPos : CLIP;
};

struct Result {
    float4 color : SV_Target;
    //log float depth : SV_Depth;
};

float4 place(float4 p) {
    if (u.probe == PASTED) { return mul(projection, mul(view, p)); }
    if (u.probe == BY_COLUMNS) { return transformTranslationAt12(u.projection, transformTranslationAt12(u.view, p)); }
    if (u.probe == BY_ROWS) { return transformTranslationAt3(u.projectionByRows, transformTranslationAt12(u.viewByRows, p)); }
    if (u.probe == FROM_LIGHT || u.probe == PLANES) { return mul(u.light, p); }
    if (u.probe == SKY) { return skyboxPosition(p.xyz, u.view, u.projection); }
    if (u.probe == FACE) { return mul(u.projection, mul(cubeFaceView(u.face, u.eye), p)); }
    if (u.probe == CUBE) { return p; }
    return mul(u.viewProjection, p);
}

Varying vertexMain(float3 position : POSITION) {
    Varying v;
    v.world = position;
    v.clipPos = place(float4(position, 1));
    v.position = v.clipPos;
    return v;
}

float4 shade(Varying v) {
    if (u.probe == READ_DEPTH) {
        float2 uv = ndcToUv(uvToNdc(ndcToUv(v.clipPos.xy / v.clipPos.w)));
        float depth = depthMap.SampleLevel(nearest, uv, 0);
        return float4(positionFromDepth(uv, depth, u.inverseViewProjection $LOG_FAR), distanceFromDepth(depth $LENS));
    }
    if (u.probe == SHADOW) { return float4(v.world, 1 + shadowVisibility(depthMap, comparing, v.world, u.light, u.bias $LOG_FAR)); }
    if (u.probe == SKY) { return float4(v.world, 2); }
    if (u.probe == PLANES) { return float4(v.world, sphereInFrustum(u.viewProjection, v.world, 0.3) ? 2 : 1); }
    if (u.probe == FACE) { return float4(normalize(cubeDirection(u.face, v.position.xy / 256)), distance(v.world, u.eye)); }
    if (u.probe == CUBE && v.position.x < 6) { return frustumPlane(u.viewProjection, int(v.position.x)); }
    if (u.probe == CUBE) {
        float2 angles = v.world.xy * float2(3.14, 1.57);
        float3 direction = normalize(float3(cos(angles.y) * cos(angles.x), sin(angles.y), cos(angles.y) * sin(angles.x)));
        float4 texel = cubeMap.SampleLevel(nearest, direction, 0);
        return float4(direction, dot(texel.xyz, direction) > 0.9999 ? texel.w : -texel.w);
    }
    return float4(v.world, 1);
}

Result fragmentMain(Varying v) {
    Result result;
    result.color = shade(v);
    //log result.depth = u.probe == SKY || u.probe == CUBE ? v.position.z : depthFromDistance(v.clipPos.w, u.zFar);
    return result;
}
