// KHR_materials_emissive_strength: lets a surface glow brighter than 1.
vec3 glow() {
    return emission() * layers.emissiveStrength;
}
