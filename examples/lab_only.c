// The lab's answers with frusta::lab alone, which needs no Vulkan: what a pasted matrix is, and where a point
// goes.
#include "check.h"

#include <frusta/lab/identify.h>
#include <frusta/lab/trace.h>
#include <string.h>

int main(void) {
    const char *pasted = "1 0 0 0   0 -1 0 0   0 0 -1.25 -2.5   0 0 -1 0";
    const fr_api api = FR_API_VULKAN; // without it, OpenGL's range would be a second reading
    fr_identity lens;
    check(fr_identify(pasted, strlen(pasted), &api, &lens));
    const double z_near = lens.readings[0].z_near.value;
    const double z_far = lens.readings[0].z_far.value;
    printf("%.0f degrees, near %g, far %g\n", lens.fov_y / FR_DEGREE, z_near, z_far);

    const fr_camera camera = {
        .target = {0, 0, -1},
        .up = {0, 1, 0},
        .volume = fr_perspective(lens.fov_y, lens.aspect, z_near, z_far),
    };
    const fr_view view = fr_make_view(&camera, (fr_convention){0}, (fr_rect){.width = 100, .height = 100});
    const fr_trace trace = fr_trace_point(&view, FR_DEPTH_D32F, fr_v3(1, 1, -5));
    printf("pixel %.0f %.0f, stored depth %.2f\n", trace.pixel_x, trace.pixel_y, trace.stored_depth);
}
