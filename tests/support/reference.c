#include "reference.h"

#include <GL/glu.h>
#include <GL/osmesa.h>

typedef struct basis {
    fr_vec3 right, up, forward;
} basis;

static basis basis_of(const setting *s) {
    basis b = {.forward = fr_normalize(fr_sub(s->target, s->eye))};
    b.right = fr_normalize(fr_cross(b.forward, s->up));
    b.up = fr_cross(b.right, b.forward);
    return b;
}

setting random_setting(uint64_t seed, bool parallel, bool off_centre) {
    seed_random(seed);
    setting s = {.parallel = parallel, .eye = random_vec3(5)};
    s.target = fr_step(s.eye, fr_normalize(random_vec3(1)), 5);
    s.up = random_vec3(1);
    s.z_near = random_between(2, 3);
    s.z_far = random_between(7, 9);
    s.top = (parallel ? 5 : s.z_near) * random_between(0.25, 0.45);
    s.right = s.top * random_between(1.1, 1.6);
    s.left = -s.right * (off_centre ? random_between(0.3, 0.8) : 1);
    s.bottom = -s.top * (off_centre ? random_between(1.2, 1.6) : 1);
    const basis b = basis_of(&s);
    for (int triangle = 0; triangle < SOUP_TRIANGLES; triangle++) {
        // Their middles are spread from before the near plane to behind the far one.
        const fr_vec3 offset = random_vec3(2);
        const double distance = triangle < 3   ? s.z_near
                                : triangle < 8 ? s.z_far
                                               : random_between(s.z_near + 1, s.z_far);
        const double size = triangle < 3 ? 0.7 : 2.2, phase = random_between(0, 7),
                     turn = triangle % 3 ? 2.1 : -2.1;
        for (int k = 0; k < 3; k++) {
            fr_vec3 p = fr_step(s.eye, b.forward, distance + size * random_between(-0.4, 0.4));
            p = fr_step(p, b.right, offset.x * distance / 6 + size * cos(phase + turn * k));
            p = fr_step(p, b.up, offset.y * distance / 7 + size * sin(phase + turn * k));
            memcpy(s.corners[3 * triangle + k], (float[]){(float)p.x, (float)p.y, (float)p.z},
                   sizeof *s.corners);
        }
    }
    return s;
}

void write_setting_obj(const setting *s, const char *path) {
    FILE *file = fopen(path, "w");
    expect(file, "cannot write %s", path);
    for (int i = 0; i < 3 * SOUP_TRIANGLES; i++)
        fprintf(file, "v %.17g %.17g %.17g\n%s", s->corners[i][0], s->corners[i][1], s->corners[i][2],
                i % 3 == 2 ? "f -3 -2 -1\n" : "");
    fclose(file);
}

static const char *vector(fr_vec3 v) {
    return format("%.17g,%.17g,%.17g", v.x, v.y, v.z);
}

const char *pose_arguments(const setting *s) {
    return format("--eye %s --target=%s --up %s --near %.17g --far %.17g --size %dx%d", vector(s->eye),
                  vector(s->target), vector(s->up), s->z_near, s->z_far, REFERENCE_WIDTH, REFERENCE_HEIGHT);
}

const char *window_arguments(const setting *s) {
    return format("--%s %.17g,%.17g,%.17g,%.17g", s->parallel ? "ortho" : "frustum", s->left, s->right,
                  s->bottom, s->top);
}

// Meets the triangle's plane, and asks on which side of each edge that is.
static double meet(const setting *s, int triangle, fr_vec3 origin, fr_vec3 direction) {
    fr_vec3 p[3];
    for (int k = 0; k < 3; k++)
        p[k] = fr_v3(s->corners[3 * triangle + k][0], s->corners[3 * triangle + k][1],
                     s->corners[3 * triangle + k][2]);
    const fr_vec3 normal = fr_cross(fr_sub(p[1], p[0]), fr_sub(p[2], p[0]));
    const double t = fr_dot(normal, fr_sub(p[0], origin)) / fr_dot(normal, direction);
    if (!(t >= s->z_near && t <= s->z_far) || (s->cull_back && fr_dot(normal, direction) > 0))
        return INFINITY;
    for (int k = 0; k < 3; k++)
        if (fr_dot(normal,
                   fr_cross(fr_sub(p[(k + 1) % 3], p[k]), fr_sub(fr_step(origin, direction, t), p[k]))) < 0)
            return INFINITY;
    return t;
}

ray ray_through(const setting *s, double x, double y) {
    const basis b = basis_of(s);
    const fr_vec3 shear = fr_step(fr_mul(b.right, s->shear_x), b.up, s->shear_y);
    const fr_vec3 across = fr_step(fr_mul(b.right, s->left + (s->right - s->left) * x / REFERENCE_WIDTH),
                                   b.up, s->top - (s->top - s->bottom) * y / REFERENCE_HEIGHT);
    if (!s->parallel)
        return (ray){.origin = s->eye, .direction = fr_step(b.forward, across, 1 / s->z_near)};
    return (ray){.origin = fr_step(fr_add(s->eye, across), shear, fr_length(fr_sub(s->target, s->eye))),
                 .direction = fr_sub(b.forward, shear)};
}

double nearest_hit(const setting *s, ray r) {
    double nearest = INFINITY;
    for (int triangle = 0; triangle < SOUP_TRIANGLES; triangle++)
        nearest = fmin(nearest, meet(s, triangle, r.origin, r.direction));
    return nearest;
}

const float *cast_rays(const setting *s) {
    static float distances[REFERENCE_PIXELS];
    for (int i = 0; i < REFERENCE_PIXELS; i++) {
        const int column = i % REFERENCE_WIDTH, row = i / REFERENCE_WIDTH;
        const double nearest = nearest_hit(s, ray_through(s, column + 0.5, row + 0.5));
        distances[i] = isinf(nearest) ? 0 : (float)nearest;
    }
    return distances;
}

static void set_opengl_camera(const setting *s) {
    static GLubyte colors[REFERENCE_PIXELS][4];
    static OSMesaContext context;
    if (!context)
        context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
    expect(context && OSMesaMakeCurrent(context, colors, GL_UNSIGNED_BYTE, REFERENCE_WIDTH, REFERENCE_HEIGHT),
           "OSMesa does not start");
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    (s->parallel ? glOrtho : glFrustum)(s->left, s->right, s->bottom, s->top, s->z_near, s->z_far);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    gluLookAt(s->eye.x, s->eye.y, s->eye.z, s->target.x, s->target.y, s->target.z, s->up.x, s->up.y, s->up.z);
}

void opengl_matrices(const setting *s, fr_mat4 *view, fr_mat4 *projection) {
    set_opengl_camera(s);
    glGetDoublev(GL_MODELVIEW_MATRIX, (double *)view);
    glGetDoublev(GL_PROJECTION_MATRIX, (double *)projection);
}

const float *opengl_depth(const setting *s) {
    static float depths[REFERENCE_HEIGHT][REFERENCE_WIDTH];
    set_opengl_camera(s);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3 * SOUP_TRIANGLES; i++)
        glVertex3fv(s->corners[i]);
    glEnd();
    for (int row = 0; row < REFERENCE_HEIGHT; row++)
        glReadPixels(0, REFERENCE_HEIGHT - 1 - row, REFERENCE_WIDTH, 1, GL_DEPTH_COMPONENT, GL_FLOAT,
                     depths[row]);
    return (const float *)depths;
}

double share_within(const float *values, const float *wanted, double absolute, double relative) {
    int count = 0;
    for (int i = 0; i < REFERENCE_PIXELS; i++)
        count += fabs((double)values[i] - wanted[i]) <= absolute + relative * fabsf(wanted[i]);
    return (double)count / REFERENCE_PIXELS;
}
