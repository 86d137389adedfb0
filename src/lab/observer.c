// A camera's frustum from outside, and its warp into the clip volume.
//
// The warp is (1 - t)·I + t·P on homogeneous eye coordinates. That is a matrix for every t, so it joins the
// observer's projection: the ordinary shaders draw it, and straight lines stay straight.
#include <frusta/image_file.h>
#include <frusta/lab/observer.h>
#include <frusta/overlay.h>

#include <stdio.h>

static const fr_color EDGE = {0.95f, 0.95f, 0.95f, 0.9f}, NEAR = {1, 0.85f, 0.3f, 1},
                      FAR = {0.75f, 0.55f, 1, 1};

// All in the watched camera's right-handed eye space.
typedef struct stage {
    fr_camera watched, observer;
    fr_mat4 warp;
    double z_near, z_end; // z_end stands in for an infinite far
} stage;

// x and y run from 0 to 1 across the window.
static fr_vec3 warped(const stage *s, double x, double y, double distance) {
    return fr_transform_point(s->warp,
                              fr_unproject(&s->watched, (fr_rect){0, 0, 1, 1}, fr_v3(x, 1 - y, distance)));
}

static fr_mat4 warp_matrix(const fr_view *watched, double z_end, double morph) {
    const fr_volume v = watched->camera.volume;
    // The plane of the target stays where it is, and about as large.
    const double anchor = fmin(fmax(fr_camera_distance(&watched->camera), v.z_near), z_end);
    const double half = fabs(v.top - v.bottom) / 2 * (v.parallel ? 1 : anchor);
    const double length = watched->state.minus_one_to_one ? 2 * half : half;
    fr_mat4 to_ndc = fr_projection_matrix(v, (fr_convention){.api = FR_API_D3D});
    double anchor_depth = fr_transform_point(to_ndc, fr_v3(0, 0, -anchor)).z;
    fr_mat4 place = fr_mat4_mul(fr_translation(fr_v3(0, 0, length * anchor_depth - anchor)),
                                fr_scaling(fr_v3(half, half, -length)));
    fr_mat4 end = fr_mat4_mul(place, to_ndc), warp = fr_mat4_identity();
    for (int i = 0; i < 16; i++)
        warp.m[i / 4][i % 4] +=
            morph * (end.m[i / 4][i % 4] / (v.parallel ? 1 : anchor) - warp.m[i / 4][i % 4]);
    return warp;
}

static stage set_stage(const fr_view *watched, const fr_observer *observer) {
    const fr_volume v = watched->camera.volume;
    stage s = {.watched = {.target = {0, 0, -1}, .up = {0, 1, 0}, .volume = v}, .z_near = v.z_near};
    s.z_end = isfinite(v.z_far) ? v.z_far : fmax(watched->ramp_far, 2 * v.z_near);
    s.warp = warp_matrix(watched, s.z_end, observer->morph);

    // The observer frames the corners as they are now, in a frame of its own.
    s.observer = (fr_camera){
        .eye = observer->from,
        .up = {0, 1, 0},
        .volume = fr_perspective(20 * FR_DEGREE, (double)observer->rect.width / observer->rect.height, 1, 2),
    };
    const fr_axes axes = fr_camera_axes(&s.observer);
    const fr_mat4 to_eye = fr_frame_to_parent(fr_v3(0, 0, 0), axes.u, axes.v, axes.w);
    const fr_mat4 to_own = fr_mat4_transpose(to_eye);
    fr_box box = fr_box_empty();
    for (int corner = 0; corner < 8; corner++)
        box = fr_box_include(box, fr_transform_point(to_own, warped(&s, corner & 1, corner >> 1 & 1,
                                                                    corner & 4 ? s.z_end : s.z_near)));
    const fr_mat4 from_world = fr_mat4_mul(to_own, fr_view_matrix(&watched->camera, (fr_convention){0}));
    for (size_t i = 0; observer->morph == 0 && i < observer->camera_count; i++)
        box = fr_box_include(box, fr_transform_point(from_world, observer->cameras[i].camera.eye));
    s.observer.eye = fr_v3(0, 0, 1);
    fr_camera_frame(&s.observer, box);
    fr_camera_zoom(&s.observer, s.observer.target,
                   1.04 + 0.16 * observer->morph + observer->step_back); // room for the labels
    s.observer.eye = fr_transform_point(to_eye, s.observer.eye);
    s.observer.target = fr_transform_point(to_eye, s.observer.target);
    // A finite far also clips what the warp sends through infinity, from behind the eye.
    s.observer.volume.z_near =
        fmax(fr_camera_distance(&s.observer) - 1.2 * fr_box_radius(box), 0.05 * fr_box_radius(box));
    s.observer.volume.z_far = fr_camera_distance(&s.observer) + 20 * fr_box_radius(box);
    return s;
}

fr_view fr_observer_view(const fr_view *watched, const fr_observer *observer) {
    const stage s = set_stage(watched, observer);
    const fr_convention own = {.reversed_z = true};
    fr_view view = *watched;
    view.convention.left_handed = false;
    view.view = fr_view_matrix(&watched->camera, view.convention);
    view.rect = observer->rect;
    view.state = fr_convention_state(own);
    view.state.clockwise_front = watched->camera.left_handed_world;
    view.projection = fr_mat4_mul(fr_projection_matrix(s.observer.volume, own),
                                  fr_mat4_mul(fr_view_matrix(&s.observer, own), s.warp));
    view.cull = FR_CULL_NONE;
    view.dim_clipped = true;
    view.linearize = (fr_depth_formula){0};
    // Those would show the observer's own depth.
    if (view.show == FR_SHOW_RAW_DEPTH || view.show == FR_SHOW_PRECISION)
        view.show = FR_SHOW_SHADED;
    return view;
}

void fr_draw_observed_cameras(fr_renderer *renderer, const fr_observer *observer) {
    enum { AT_ONCE = 64, ENDS = 20 };
    fr_box eyes = fr_box_empty();
    for (size_t i = 0; i < observer->camera_count; i++)
        eyes = fr_box_include(fr_box_include(eyes, observer->cameras[i].camera.eye),
                              observer->cameras[i].camera.target);
    // Small enough that they do not all run into each other.
    const double length =
        fr_box_radius(eyes) * fmax(0.03, fmin(0.2, 0.6 / sqrt((double)observer->camera_count)));
    fr_vec3 ends[AT_ONCE * ENDS];
    size_t count = 0;
    for (size_t i = 0; observer->morph == 0 && i < observer->camera_count; i++) {
        // Four edges, the window, and a roof that shows which way is up. The last of each is the distance.
        static const fr_vec3 figure[ENDS] = {
            {0, 0, 0}, {0, 0, 1}, {1, 0, 0},   {1, 0, 1},       {1, 1, 0},       {1, 1, 1},  {0, 1, 0},
            {0, 1, 1}, {0, 0, 1}, {1, 0, 1},   {1, 0, 1},       {1, 1, 1},       {1, 1, 1},  {0, 1, 1},
            {0, 1, 1}, {0, 0, 1}, {0.3, 0, 1}, {0.5, -0.25, 1}, {0.5, -0.25, 1}, {0.7, 0, 1}};
        for (int k = 0; k < ENDS; k++)
            ends[count++] = fr_unproject(&observer->cameras[i].camera, (fr_rect){0, 0, 1, 1},
                                         fr_v3(figure[k].x, figure[k].y, figure[k].z * length));
        if (count == (size_t)AT_ONCE * ENDS || i + 1 == observer->camera_count) {
            fr_draw_lines(renderer, ends, count, (fr_color){0.35f, 0.85f, 0.95f, 1});
            count = 0;
        }
    }
}

typedef struct pen {
    fr_renderer *renderer;
    stage stage;
    fr_rect rect;
    int text_size;
} pen;

static fr_vec3 pixel_at(const pen *p, double x, double y, double distance) {
    return fr_project(&p->stage.observer, p->rect, warped(&p->stage, x, y, distance));
}

static void outline(const pen *p, double distance, double width, fr_color color) {
    static const double corners[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    for (int i = 0; i < 4; i++)
        fr_draw_segment(p->renderer, pixel_at(p, corners[i][0], corners[i][1], distance),
                        pixel_at(p, corners[i + 1][0], corners[i + 1][1], distance),
                        width * p->text_size / 14, color);
}

// Centred on a pixel, `lines` lines below it, and kept inside the picture.
static void label(const pen *p, fr_vec3 at, double lines, fr_color color, const char *text) {
    fr_rect box = fr_text_bounds(0, 0, p->text_size, text);
    box.x = (int)fmax(p->rect.x + 2, fmin(at.x - box.width / 2.0, p->rect.x + p->rect.width - box.width - 2));
    box.y = (int)fmax(p->rect.y + 2,
                      fmin(at.y + (lines - 0.5) * box.height, p->rect.y + p->rect.height - box.height - 2));
    const fr_color backing = {0.05f, 0.06f, 0.08f, 0.97f * color.a};
    fr_draw_rect(p->renderer, box, backing, backing);
    fr_draw_text(p->renderer, box.x, box.y, p->text_size, color, text);
}

static void arrow(const pen *p, fr_vec3 from, fr_vec3 to, fr_color color, const char *name) {
    const double size = p->text_size;
    fr_vec3 along = fr_normalize(fr_v3(to.x - from.x, to.y - from.y, 0));
    fr_vec3 across = fr_v3(-along.y, along.x, 0);
    fr_draw_segment(p->renderer, from, to, size / 6, color);
    for (int side = -1; side <= 1; side += 2)
        fr_draw_segment(p->renderer, to, fr_step(fr_step(to, along, -0.7 * size), across, 0.35 * size * side),
                        size / 6, color);
    label(p, fr_step(to, along, 1.1 * size), 0, color, name);
}

// The API's NDC axes, from the corner where each is lowest.
static void draw_ndc_axes(const pen *p, const fr_view *watched, float alpha) {
    const bool reversed = watched->convention.reversed_z;
    const double y = watched->state.negative_viewport ? 0 : 1;
    const double low = reversed ? p->stage.z_end : p->stage.z_near;
    const double high = reversed ? p->stage.z_near : p->stage.z_end;
    const fr_vec3 origin = pixel_at(p, 0, y, low);
    arrow(p, origin, pixel_at(p, 1, y, low), (fr_color){1, 0.45f, 0.4f, alpha}, "+x");
    arrow(p, origin, pixel_at(p, 0, 1 - y, low), (fr_color){0.45f, 0.9f, 0.45f, alpha}, "+y");
    arrow(p, origin, pixel_at(p, 0, y, high), (fr_color){0.45f, 0.68f, 1, alpha}, "+z");
}

void fr_draw_observed_frustum(fr_renderer *renderer, const fr_view *watched, const fr_observer *observer,
                              int text_size) {
    enum { SLICES = 10 };
    const pen p = {
        .renderer = renderer,
        .stage = set_stage(watched, observer),
        .rect = observer->rect,
        .text_size = text_size,
    };
    const fr_volume v = watched->camera.volume;
    const double z_near = v.z_near, z_end = p.stage.z_end;
    // Evenly spaced in distance, so that one sees them crowd toward the far plane.
    for (int i = 1; i < SLICES; i++)
        outline(&p, z_near + (z_end - z_near) * i / SLICES, 1, (fr_color){1, 1, 1, 0.13f});
    for (int corner = 0; corner < 4; corner++) {
        const double x = corner & 1, y = corner >> 1;
        fr_draw_segment(renderer, pixel_at(&p, x, y, z_near), pixel_at(&p, x, y, z_end), text_size / 11.0,
                        EDGE);
        if (!v.parallel && observer->morph == 0)
            fr_draw_segment(renderer, pixel_at(&p, x, y, 0), pixel_at(&p, x, y, z_near), 1,
                            (fr_color){1, 1, 1, 0.4f});
    }
    outline(&p, z_near, 2.2, NEAR);
    if (isfinite(v.z_far))
        outline(&p, z_end, 2.2, FAR);
    if (observer->morph > 0.5)
        draw_ndc_axes(&p, watched, (float)(2 * observer->morph - 1));

    const int lowest = watched->state.minus_one_to_one ? -1 : 0;
    const bool reversed = watched->convention.reversed_z;
    char text[64];
    snprintf(text, sizeof text, "near %.3g: z = %d", z_near, reversed ? 1 : lowest);
    label(&p, pixel_at(&p, 0.5, 0, z_near), 2.4, NEAR, text);
    snprintf(text, sizeof text, "far %.3g: z = %d", v.z_far, reversed ? lowest : 1);
    label(&p, pixel_at(&p, 0.8, 1, z_end), -2.2, FAR, text);
}
