// KHR_materials_iridescence: light from the top and from the bottom of a thin film interferes, as in a soap bubble.
// The sum over wavelengths is taken in Fourier space (Belcour and Barla, 2017).
struct Film {
    float share, nanometres;
};

Film readFilm() {
    if (!hasLayer(IRIDESCENCE))
        return Film(0, 0);
    float nanometres = mix(finish.thinnestFilm, finish.thickestFilm, finishTexel(FILM_THICKNESS_MAP, vec4(1)).g);
    return Film(nanometres > 0 ? finish.iridescence * finishTexel(IRIDESCENCE_MAP, vec4(1)).r : 0, nanometres);
}

// The colour of cos(2π·path/wavelength + shift): the eye's sensitivities, fitted by Gaussians, then turned to sRGB.
vec3 interferenceColor(float path, vec3 shift) {
    const vec3 HEIGHT = vec3(5.4856e-13, 4.4201e-13, 5.2481e-13), CENTRE = vec3(1.6810e6, 1.7953e6, 2.2084e6),
               VARIANCE = vec3(4.3278e9, 9.3046e9, 6.6121e9);
    const mat3 XYZ_TO_RGB = mat3(3.2404542, -0.9692660, 0.0556434, -1.5371385, 1.8760108, -0.2040259, -0.4985314,
                                 0.0415560, 1.0572252);
    float phase = 2 * PI * path * 1e-9;
    vec3 xyz = HEIGHT * sqrt(2 * PI * VARIANCE) * cos(CENTRE * phase + shift) * exp(-phase * phase * VARIANCE);
    // x has a second peak, in the violet.
    xyz.x += 9.7470e-14 * sqrt(2 * PI * 4.5282e9) * cos(2.2399e6 * phase + shift.x) * exp(-phase * phase * 4.5282e9);
    return XYZ_TO_RGB * (xyz / 1.0685e-7);
}

vec3 reflectanceBetween(vec3 first, float second, float cosine) {
    vec3 root = (first - second) / (first + second);
    return mix(root * root, vec3(1), grazing(cosine));
}

// Airy's sum of all the paths that bounce within the film, over a base that mirrors `f0` head on.
vec3 filmReflectance(float nanometres, vec3 f0, float cosine) {
    float ior = finish.filmIor, squaredInside = 1 - (1 - cosine * cosine) / (ior * ior);
    if (squaredInside < 0)
        return vec3(1);
    float inside = sqrt(squaredInside);
    vec3 root = sqrt(clamp(f0, 0, 0.9999)), baseIor = (1 + root) / (1 - root);
    vec3 top = reflectanceBetween(vec3(1), ior, cosine), bottom = reflectanceBetween(baseIor, ior, inside);
    // A wave flips where it meets a denser medium.
    vec3 shift = (ior < 1 ? 0 : PI) + PI * vec3(lessThan(baseIor, vec3(ior)));
    float path = 2 * ior * nanometres * inside;

    vec3 roundTrip = clamp(top * bottom, 1e-5, 0.9999), through = 1 - top;
    vec3 fromBelow = through * through * bottom / (1 - roundTrip);
    vec3 sum = top + fromBelow, weight = fromBelow - through;
    for (int order = 1; order <= 2; order++) {
        weight *= sqrt(roundTrip);
        sum += 2 * weight * interferenceColor(order * path, order * shift);
    }
    return max(sum, 0);
}

// What is mirrored with the film on, where `bare` is mirrored without.
vec3 underFilm(Film film, vec3 bare, vec3 f0, float cosine) {
    return film.share > 0 ? mix(bare, filmReflectance(film.nanometres, f0, cosine), film.share) : bare;
}
