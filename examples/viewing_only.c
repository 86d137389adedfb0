// The viewing core alone: no Vulkan, only libm. One point under two APIs' conventions.
#include "check.h"

#include <frusta/viewing.h>

int main(void) {
    const fr_camera camera = {
        .eye = {0, 0, 5},
        .up = {0, 1, 0},
        .volume = fr_perspective(90 * FR_DEGREE, 2, 1, 9),
    };
    const fr_vec3 point = {2, 1, 0};
    check(fr_camera_check(&camera));
    for (fr_api api = FR_API_VULKAN; api <= FR_API_OPENGL; api++) {
        const fr_convention convention = {.api = api};
        const fr_mat4 to_clip =
            fr_mat4_mul(fr_projection_matrix(camera.volume, convention), fr_view_matrix(&camera, convention));
        const fr_vec3 ndc = fr_transform_point(to_clip, point);
        printf("%s: NDC %.2f %.2f %.2f\n", fr_api_name(api), ndc.x, ndc.y, ndc.z);
    }
    const fr_vec3 pixel = fr_project(&camera, (fr_rect){0, 0, 200, 100}, point);
    printf("both: pixel %.0f %.0f at distance %.0f\n", pixel.x, pixel.y, pixel.z);
}
