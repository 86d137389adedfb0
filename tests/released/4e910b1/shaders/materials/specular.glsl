// KHR_materials_specular: tints what a dielectric mirrors head on, and weakens it at all angles.
void applySpecular(inout Base b) {
    if (!hasLayer(SPECULAR))
        return;
    b.f90 = layers.specular * layerTexel(SPECULAR_MAP).a;
    b.f0 = min(b.f0 * layers.specularColor * layerTexel(SPECULAR_COLOR_MAP).rgb, 1) * b.f90;
}
