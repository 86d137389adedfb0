// Matrix algebra.
#include <frusta/transform.h>

fr_mat4 fr_mat4_identity(void) {
    return (fr_mat4){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
}

fr_mat4 fr_mat4_from_rows(const double rows[16]) {
    fr_mat4 result;
    for (int i = 0; i < 16; i++)
        result.m[i % 4][i / 4] = rows[i];
    return result;
}

fr_mat4 fr_mat4_mul(fr_mat4 a, fr_mat4 b) {
    fr_mat4 product = {0};
    for (int column = 0; column < 4; column++)
        for (int k = 0; k < 4; k++)
            for (int row = 0; row < 4; row++)
                product.m[column][row] += a.m[k][row] * b.m[column][k];
    return product;
}

fr_mat4 fr_mat4_transpose(fr_mat4 m) {
    fr_mat4 result;
    for (int i = 0; i < 16; i++)
        result.m[i % 4][i / 4] = m.m[i / 4][i % 4];
    return result;
}

static double cofactor(const fr_mat4 *m, int column, int row) {
    static const int others[4][3] = {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}};
    fr_vec3 minor[3];
    for (int i = 0; i < 3; i++) {
        const double *kept = m->m[others[column][i]];
        minor[i] = fr_v3(kept[others[row][0]], kept[others[row][1]], kept[others[row][2]]);
    }
    return ((column + row) % 2 ? -1 : 1) * fr_dot(minor[0], fr_cross(minor[1], minor[2]));
}

double fr_mat4_determinant(fr_mat4 m) {
    double sum = 0;
    for (int column = 0; column < 4; column++)
        if (m.m[column][3] != 0) // an affine matrix has one term
            sum += m.m[column][3] * cofactor(&m, column, 3);
    return sum;
}

fr_status fr_mat4_inverse(fr_mat4 m, fr_mat4 *inverse) {
    double determinant = fr_mat4_determinant(m);
    fr_mat4 result;
    for (int i = 0; i < 16; i++)
        result.m[i % 4][i / 4] = cofactor(&m, i / 4, i % 4) / determinant;
    // Rounding can leave a singular matrix a tiny determinant; the product then misses the identity.
    fr_mat4 product = fr_mat4_mul(m, result);
    for (int i = 0; i < 4; i++)
        if (!(fabs(product.m[i][i] - 1) < 1e-6))
            return fr_fail(FR_ERROR_ARGUMENT,
                           "the matrix has no inverse: it flattens space or is not finite");
    *inverse = result;
    return fr_ok();
}

fr_vec4 fr_mat4_row(fr_mat4 m, int row) {
    return (fr_vec4){m.m[0][row], m.m[1][row], m.m[2][row], m.m[3][row]};
}

bool fr_mat4_is_finite(fr_mat4 m) {
    for (int i = 0; i < 16; i++)
        if (!isfinite(m.m[i / 4][i % 4]))
            return false;
    return true;
}

void fr_mat4_to_floats(fr_mat4 m, float columns[16]) {
    for (int i = 0; i < 16; i++)
        columns[i] = (float)m.m[i / 4][i % 4];
}

fr_vec4 fr_transform(fr_mat4 m, fr_vec4 v) {
    double out[4];
    for (int row = 0; row < 4; row++)
        out[row] = m.m[0][row] * v.x + m.m[1][row] * v.y + m.m[2][row] * v.z + m.m[3][row] * v.w;
    return (fr_vec4){out[0], out[1], out[2], out[3]};
}

fr_vec3 fr_transform_point(fr_mat4 m, fr_vec3 point) {
    fr_vec4 result = fr_transform(m, fr_v4(point, 1));
    return fr_mul(fr_xyz(result), 1 / result.w);
}

fr_vec3 fr_transform_direction(fr_mat4 m, fr_vec3 direction) {
    return fr_xyz(fr_transform(m, fr_v4(direction, 0)));
}
