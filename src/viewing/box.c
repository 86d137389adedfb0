// Axis-aligned bounding boxes.
#include <frusta/transform.h>

// Unlike fmin and fmax, these compile to one instruction.
static double lesser(double a, double b) {
    return a < b ? a : b;
}

static double greater(double a, double b) {
    return a > b ? a : b;
}

fr_box fr_box_empty(void) {
    return (fr_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

fr_box fr_box_union(fr_box a, fr_box b) {
    return (fr_box){{lesser(a.min.x, b.min.x), lesser(a.min.y, b.min.y), lesser(a.min.z, b.min.z)},
                    {greater(a.max.x, b.max.x), greater(a.max.y, b.max.y), greater(a.max.z, b.max.z)}};
}

fr_box fr_box_include(fr_box box, fr_vec3 point) {
    return fr_box_union(box, (fr_box){point, point});
}

fr_vec3 fr_box_corner(fr_box box, int corner) {
    return (fr_vec3){
        .x = corner & 1 ? box.max.x : box.min.x,
        .y = corner & 2 ? box.max.y : box.min.y,
        .z = corner & 4 ? box.max.z : box.min.z,
    };
}

fr_box fr_box_transform(fr_box box, fr_mat4 m) {
    fr_box result = fr_box_empty();
    for (int corner = 0; corner < 8 && box.min.x <= box.max.x; corner++)
        result = fr_box_include(result, fr_transform_point(m, fr_box_corner(box, corner)));
    return result;
}

fr_vec3 fr_box_center(fr_box box) {
    return fr_lerp(box.min, box.max, 0.5);
}

double fr_box_radius(fr_box box) {
    return fr_length(fr_sub(box.max, box.min)) / 2;
}
