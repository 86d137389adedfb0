// KHR_materials_volume: a ray is bent where it enters, crosses the thickness, and is tinted on its way.
struct Passage {
    vec2 exitPixel;
    vec3 tint;
};

Passage passageThrough(vec3 n, vec3 v) {
    float depth = layerTexel(THICKNESS_MAP).g;
    vec3 exit = eyePosition + refract(-v, n, 1 / layers.ior) * layers.thickness * depth;
    // Projecting the exit finds it in the picture, under any lens. Beer's law gives the tint.
    return Passage(layers.thickness > 0 ? pixelOf(exit).xy : gl_FragCoord.xy,
                   pow(max(layers.attenuationColor, 1e-6), vec3(layers.thicknessInDistances * depth)));
}
