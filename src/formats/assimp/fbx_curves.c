#include "formats/assimp/fbx_curves.h"

#include <stdlib.h>
#include <string.h>

enum {
    STEP = 0x2,
    CUBIC = 0x8,
    STEPS_AT_ONCE = 0x100,
    OWN_SLOPES = 0x400,
    OWN_REACH_OUT = 0x1000000,
    OWN_REACH_IN = 0x2000000
};

static uint32_t bits_of(double number) {
    return fabs(number) < 0x1p32 ? (uint32_t)(int64_t)number : 0;
}

static double slope_of(double number) {
    const uint32_t bits = bits_of(number);
    float slope;
    memcpy(&slope, &bits, sizeof slope);
    return isfinite(slope) ? slope : 0;
}

// Runs of keys share their flags and four numbers: two slopes, and two reaches in the halves of the third.
static void read_attributes(const fbx_object *object, double *const *arrays, fbx_curve curve) {
    const size_t runs = object->arrays[FBX_RUNS].count;
    if (!arrays[FBX_RUNS] || !arrays[FBX_FLAGS] || !arrays[FBX_TANGENTS] ||
        object->arrays[FBX_FLAGS].count < runs || object->arrays[FBX_TANGENTS].count < 4 * runs)
        return;
    fbx_key *key = curve.keys;
    for (size_t run = 0; run < runs; run++)
        for (uint32_t left = bits_of(arrays[FBX_RUNS][run]); left && key < curve.keys + curve.count;
             left--, key++) {
            const double *tangents = &arrays[FBX_TANGENTS][4 * run];
            const uint32_t reaches = bits_of(tangents[2]);
            key->flags = bits_of(arrays[FBX_FLAGS][run]);
            key->slope_out = slope_of(tangents[0]);
            key->slope_in = slope_of(tangents[1]);
            key->reach_out = key->flags & OWN_REACH_OUT ? fmin((reaches & 0xFFFF) / 9999.0, 1) : 1 / 3.0;
            key->reach_in = key->flags & OWN_REACH_IN ? fmin((reaches >> 16) / 9999.0, 1) : 1 / 3.0;
        }
}

// That of the line through its neighbours, as in a Catmull-Rom spline, but level at the ends, peaks and
// troughs.
static double automatic_slope(fbx_curve curve, size_t i) {
    if (i == 0 || i + 1 == curve.count)
        return 0;
    const fbx_key *key = &curve.keys[i];
    const bool goes_on = (key->value - key[-1].value) * (key[1].value - key->value) > 0;
    return goes_on ? (key[1].value - key[-1].value) / fmax(key[1].seconds - key[-1].seconds, 1e-9) : 0;
}

fbx_curve fr_read_fbx_curve(const fbx_object *object) {
    if (!object)
        return (fbx_curve){0};
    double *arrays[FBX_CURVE_ARRAYS];
    for (int i = 0; i < FBX_CURVE_ARRAYS; i++)
        arrays[i] = fr_read_fbx_array(object->arrays[i], i == FBX_TANGENTS);
    const size_t count = FR_MIN(object->arrays[FBX_TIMES].count, object->arrays[FBX_VALUES].count);
    fbx_curve curve = {.keys = arrays[FBX_TIMES] && arrays[FBX_VALUES] ? calloc(count + 1, sizeof(fbx_key))
                                                                       : NULL};
    for (size_t i = 0; curve.keys && i < count; i++) {
        const fbx_key key = {.seconds = arrays[FBX_TIMES][i] / FBX_TICKS_PER_SECOND,
                             .value = arrays[FBX_VALUES][i]};
        if (!isfinite(key.seconds) || (i > 0 && key.seconds < curve.keys[i - 1].seconds))
            break;
        curve.keys[curve.count++] = key;
    }
    if (curve.keys)
        read_attributes(object, arrays, curve);
    for (size_t i = 0; curve.keys && i < curve.count; i++) {
        if (curve.keys[i].flags & OWN_SLOPES)
            continue;
        curve.keys[i].slope_out = automatic_slope(curve, i);
        if (i > 0)
            curve.keys[i - 1].slope_in = curve.keys[i].slope_out;
    }
    for (int i = 0; i < FBX_CURVE_ARRAYS; i++)
        free(arrays[i]);
    return curve;
}

static double bezier(double a, double b, double c, double d, double t) {
    const double s = 1 - t;
    return s * s * s * a + 3 * s * t * (s * b + t * c) + t * t * t * d;
}

// Time runs along such a curve too, so its parameter is found by bisection.
static double cubic_at(const fbx_key *key, double share) {
    double low = 0, high = 1;
    for (int i = 0; i < 30; i++) {
        const double middle = (low + high) / 2;
        if (bezier(0, key->reach_out, 1 - key->reach_in, 1, middle) < share)
            low = middle;
        else
            high = middle;
    }
    const double span = key[1].seconds - key->seconds;
    return bezier(key->value, key->value + key->slope_out * key->reach_out * span,
                  key[1].value - key->slope_in * key->reach_in * span, key[1].value, low);
}

double fr_fbx_curve_at(fbx_curve curve, double seconds) {
    size_t at = 0;
    for (size_t end = curve.count; end - at > 1;) {
        const size_t middle = (at + end) / 2;
        if (curve.keys[middle].seconds <= seconds)
            at = middle;
        else
            end = middle;
    }
    const fbx_key *key = &curve.keys[at];
    if (at + 1 == curve.count || seconds <= key->seconds)
        return key->value;
    if (key->flags & STEP)
        return key->flags & STEPS_AT_ONCE ? key[1].value : key->value;
    const double share = (seconds - key->seconds) / (key[1].seconds - key->seconds);
    return key->flags & CUBIC ? cubic_at(key, share) : key->value + share * (key[1].value - key->value);
}
