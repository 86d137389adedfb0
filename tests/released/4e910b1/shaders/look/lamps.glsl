// KHR_lights_punctual, in eye space. These cast no shadows.
layout(constant_id = 7) const bool LAMPS = false;

struct Lamp {
    vec3 position;
    float isLocal; // 0 for a directional light
    vec3 axis;
    float perRange;
    vec3 intensity;
    float unused;
    vec2 cone; // scale and offset, from the cosine to the axis to the share that a spot gives there
};

layout(set = 3, binding = 7) readonly buffer Lamps { Lamp lamps[]; };

// The light that arrives, and the direction toward it.
vec3 lampLight(Lamp lamp, vec3 position, out vec3 l) {
    vec3 toLamp = lamp.isLocal > 0 ? lamp.position - position : -lamp.axis;
    float square = max(dot(toLamp, toLamp), 1e-30);
    l = toLamp * inversesqrt(square);
    float inRange = square * lamp.perRange * lamp.perRange;
    float inCone = clamp(dot(lamp.axis, -l) * lamp.cone.x + lamp.cone.y, 0, 1);
    return lamp.intensity * inCone * inCone * max(1 - inRange * inRange, 0) / square;
}
