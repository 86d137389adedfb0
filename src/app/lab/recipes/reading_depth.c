// The recipes that read an image which was rendered: a depth buffer or a shadow map.
#include "lab/recipes/recipes.h"

// Declares the stored depth with the viewport's range undone, where that is needed, and gives its name.
static const char *unit_depth(shader_text *s, const fr_view *view) {
    const fr_depth_range range = fr_state_depth_range(view->state);
    if (!has_depth_range(view->convention))
        return "depth";
    let(s, "float", "unit", "(depth - %s) / %s", literal(range.min).chars,
        literal(range.max - range.min).chars);
    return "unit";
}

static void let_log_distance(shader_text *s, const fr_view *view, const char *depth) {
    if (view->convention.reversed_z)
        let(s, "float", "dist", "pow(1.0 + zFar, 1.0 - %s) - 1.0", depth);
    else
        let(s, "float", "dist", "pow(1.0 + zFar, %s) - 1.0", depth);
}

// Declares `depth`, from a depth in 0..1.
static void let_stored_depth(shader_text *s, const fr_view *view, const char *unit) {
    const fr_depth_range range = fr_state_depth_range(view->state);
    if (has_depth_range(view->convention))
        let(s, "float", "depth", "%s + %s * (%s)", literal(range.min).chars,
            literal(range.max - range.min).chars, unit);
    else
        let(s, "float", "depth", "%s", unit);
}

static void write_log_depth(shader_text *s, const fr_view *view) {
    comment(s, "What the fragment shader must write as its depth. The distance is clip w, interpolated.");
    begin_function(s, "float", "depthFromDistance", "float dist, float zFar");
    let_stored_depth(s, view,
                     view->convention.reversed_z ? "1.0 - log(1.0 + dist) / log(1.0 + zFar)"
                                                 : "log(1.0 + dist) / log(1.0 + zFar)");
    end_function(s, "depth");
}

void write_distance(shader_text *s, const fr_view *view) {
    const fr_volume lens = view->camera.volume;
    const bool reversed = view->convention.reversed_z;
    const bool needs_near = !view->convention.log_depth;
    const bool needs_far = isfinite(lens.z_far);
    if (view->convention.log_depth)
        write_log_depth(s, view);
    comment(s,
            "The distance along the view axis, from a depth as the buffer holds it. Where nothing was drawn, "
            "that depth is %g.",
            view->state.clear_depth);
    if (view->state.minus_one_to_one && needs_near)
        comment(s, "It needs no depth * 2 - 1: the formula has that in it.");
    text call = {0};
    if (needs_near)
        append(&call, ", %s", literal(lens.z_near).chars);
    if (needs_far)
        append(&call, ", %s", literal(lens.z_far).chars);
    comment(s, "For this lens: distanceFromDepth(depth%s)", call.chars);
    text parameters = {0};
    append(&parameters, "float depth%s%s", needs_near ? ", float zNear" : "",
           needs_far ? ", float zFar" : "");
    begin_function(s, "float", "distanceFromDepth", parameters.chars);
    const char *depth = unit_depth(s, view);
    if (view->convention.log_depth) {
        let_log_distance(s, view, depth);
        end_function(s, "dist");
    } else if (lens.parallel) {
        end_function(s, "%s %s * (zFar - zNear)", reversed ? "zFar -" : "zNear +", depth);
    } else if (needs_far && reversed) {
        end_function(s, "zNear * zFar / (zNear + %s * (zFar - zNear))", depth);
    } else if (needs_far) {
        // The usual far - depth·(far - near) subtracts two large numbers that are nearly equal.
        end_function(s, "zNear * zFar / (zNear + (1.0 - %s) * (zFar - zNear))", depth);
    } else if (reversed) {
        end_function(s, "zNear / %s", depth);
    } else {
        end_function(s, "zNear / (1.0 - %s)", depth);
    }
}

static const char *ndc_from_uv(const fr_view *view) {
    return v_runs_against_ndc_y(view) ? "vec2(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0)" : "uv * 2.0 - 1.0";
}

static const char *uv_from_ndc(const fr_view *view) {
    return v_runs_against_ndc_y(view) ? "vec2(0.5 + 0.5 * ndc.x, 0.5 - 0.5 * ndc.y)" : "ndc.xy * 0.5 + 0.5";
}

// No matrix makes that depth, so the inverse gives only the ray.
static void write_log_position(shader_text *s, const fr_view *view) {
    comment(s, "The point in eye space that a depth buffer shows at uv.");
    begin_function(s, "vec3", "positionFromDepth",
                   "vec2 uv, float depth, mat4 inverseProjection, float zFar");
    let_log_distance(s, view, unit_depth(s, view));
    let(s, "vec2", "ndc", "%s", ndc_from_uv(view));
    let_product(s, "ray", "inverseProjection", "vec4(ndc, 0.5, 1.0)");
    end_function(s, "ray.xyz * (dist / abs(ray.z))");
}

void write_position(shader_text *s, const fr_view *view) {
    if (view->convention.log_depth) {
        write_log_position(s, view);
        return;
    }
    comment(s,
            "The point in eye space that a depth buffer shows at uv. With the inverse of the view-projection "
            "it is in the world, and less exact. Read the depth with a nearest sampler, and leave out pixels "
            "that hold %g.",
            view->state.clear_depth);
    begin_function(s, "vec3", "positionFromDepth", "vec2 uv, float depth, mat4 inverseProjection");
    const char *depth = unit_depth(s, view);
    let(s, "vec4", "ndc", "vec4(%s, %s%s, 1.0)", ndc_from_uv(view), depth,
        view->state.minus_one_to_one ? " * 2.0 - 1.0" : "");
    let_product(s, "p", "inverseProjection", "ndc");
    end_function(s, "p.xyz / p.w");
}

void write_ndc_to_uv(shader_text *s, const fr_view *view) {
    comment(s,
            "Where a point lies in an image that was rendered with the same matrices; ndc is clipPos.xy / "
            "clipPos.w. "
            "NDC y points %s and v points %s. A fragment's own uv is its coordinate divided by the size.",
            view->state.negative_viewport ? "up" : "down",
            view->convention.api == FR_API_OPENGL ? "up" : "down");
    begin_function(s, "vec2", "ndcToUv", "vec2 ndc");
    end_function(s, "%s", uv_from_ndc(view));
    begin_function(s, "vec2", "uvToNdc", "vec2 uv");
    end_function(s, "%s", ndc_from_uv(view));
}

static void write_shadow_coordinates(shader_text *s, const fr_view *view) {
    const char *unit =
        view->state.minus_one_to_one ? "clamp(ndc.z * 0.5 + 0.5, 0.0, 1.0)" : "clamp(ndc.z, 0.0, 1.0)";
    if (view->convention.log_depth)
        unit = view->convention.reversed_z ? "max(1.0 - log(1.0 + clipPos.w) / log(1.0 + zFar), 0.0)"
                                           : "min(log(1.0 + clipPos.w) / log(1.0 + zFar), 1.0)";
    comment(s,
            "From the light's clip space to uv in its shadow map, and the depth to compare. That is clamped, "
            "so that an empty map shadows nothing beyond the light's far plane.");
    begin_function(s, "vec3", "shadowCoordinates",
                   view->convention.log_depth ? "vec4 clipPos, float zFar" : "vec4 clipPos");
    let(s, "vec3", "ndc", "clipPos.xyz / clipPos.w");
    let_stored_depth(s, view, unit);
    end_function(s, "vec3(%s, depth)", uv_from_ndc(view));
}

void write_shadow_lookup(shader_text *s, const fr_view *view) {
    const bool near_is_greater = view->state.depth_compare == FR_COMPARE_GREATER;
    write_shadow_coordinates(s, view);
    comment(
        s,
        "1 in the light and 0 in shadow. The sampler compares with %s. `bias` is positive, in stored "
        "depth, and moves the point toward the light. A depth bias in the pipeline that draws the map must "
        "push away from the light, so it is %s.",
        comparison_or_equal(view), near_is_greater ? "negative" : "positive");
    text parameters = {0};
    append(&parameters, "sampler2DShadow shadowMap, %svec3 world, mat4 lightViewProjection, float bias%s",
           s->language == FORMAT_GLSL ? "" : "samplerShadow comparison, ",
           view->convention.log_depth ? ", float zFar" : "");
    begin_function(s, "float", "shadowVisibility", parameters.chars);
    let_product(s, "clipPos", "lightViewProjection", "vec4(world, 1.0)");
    let(s, "bool", "inMap", "max(abs(clipPos.x), abs(clipPos.y)) < clipPos.w");
    let(s, "vec3", "place", "shadowCoordinates(clipPos%s)", view->convention.log_depth ? ", zFar" : "");
    let(s, "float", "depth", "place.z %c bias", near_is_greater ? '+' : '-');
    if (s->language == FORMAT_GLSL)
        end_function(s, "inMap ? textureLod(shadowMap, vec3(place.xy, depth), 0.0) : 1.0");
    else if (s->language == FORMAT_HLSL)
        end_function(s, "inMap ? shadowMap.SampleCmpLevelZero(comparison, place.xy, depth) : 1.0");
    else
        end_function(s,
                     "select(1.0, textureSampleCompareLevel(shadowMap, comparison, place.xy, depth), inMap)");
}
