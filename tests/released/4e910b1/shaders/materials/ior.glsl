// KHR_materials_ior: Fresnel's reflectance head on, which is 4% for the usual index of 1.5.
void applyIor(inout Base b) {
    float root = (layers.ior - 1) / (layers.ior + 1);
    b.f0 = vec3(root * root);
}
