// A pasted matrix, with how exact each entry is.
#include "lab/identify/identify.h"

#include <stdarg.h>

fr_grid fr_grid_of(const fr_paste *paste, bool by_columns) {
    // Of 9 or 12 numbers there are three rows. The rest is the identity's.
    const int rows = paste->count == 16 ? 4 : 3, columns = paste->count / rows;
    fr_grid grid = {.m[3][3] = 1, .by_columns = by_columns};
    for (int i = 0; i < paste->count; i++) {
        const int row = by_columns ? i % rows : i / columns;
        const int column = by_columns ? i / rows : i % columns;
        grid.m[row][column] = paste->values[i];
        grid.error[row][column] = paste->errors[i];
    }
    return grid;
}

fr_mat4 fr_grid_matrix(const fr_grid *grid) {
    return fr_mat4_from_rows((const double *)grid->m);
}

fr_vec3 fr_grid_row(const fr_grid *grid, int row) {
    return fr_v3(grid->m[row][0], grid->m[row][1], grid->m[row][2]);
}

bool fr_grid_is_zero(const fr_grid *grid, int row, int column) {
    return fabs(grid->m[row][column]) < 1e-7;
}

bool fr_grid_is_affine(const fr_grid *grid) {
    return fr_grid_is_zero(grid, 3, 0) && fr_grid_is_zero(grid, 3, 1) && fr_grid_is_zero(grid, 3, 2) &&
           fabs(grid->m[3][3] - 1) < 1e-6;
}

bool fr_grid_invert(const fr_grid *grid, fr_grid *inverse) {
    fr_mat4 m;
    if (fr_mat4_inverse(fr_grid_matrix(grid), &m).code != FR_OK)
        return false;
    *inverse = (fr_grid){.by_columns = grid->by_columns};
    for (int i = 0; i < 16; i++) {
        const int row = i / 4, column = i % 4;
        inverse->m[row][column] = m.m[column][row];
        // A small change dM changes the inverse by -M⁻¹·dM·M⁻¹. A zero or a one is taken to be exact.
        for (int k = 0; k < 16; k++) {
            const double entry = fabs(grid->m[k / 4][k % 4]);
            if (entry != 0 && entry != 1)
                inverse->error[row][column] +=
                    fabs(m.m[k / 4][row] * grid->error[k / 4][k % 4] * m.m[column][k % 4]);
        }
    }
    return true;
}

double fr_grid_distortion(const fr_grid *grid, double scale) {
    double sum = 0;
    for (int i = 0; i < 9; i++)
        sum += pow(fr_dot(fr_grid_row(grid, i / 3), fr_grid_row(grid, i % 3)) / (scale * scale) -
                       (i / 3 == i % 3),
                   2);
    return sqrt(sum);
}

static void add_remark(fr_recognition *found, const fr_remark *remark) {
    if (found->remark_count < (int)FR_COUNT(found->remarks))
        found->remarks[found->remark_count++] = *remark;
}

void fr_remark_on(const fr_inquiry *inquiry, const char *problem, const char *format, ...) {
    fr_remark remark = {.problem = problem};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark.text, sizeof remark.text, format, arguments);
    va_end(arguments);
    add_remark(inquiry->found, &remark);
}

void fr_assume(const fr_inquiry *inquiry, const char *format, ...) {
    fr_remark remark = {.assumption = true};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark.text, sizeof remark.text, format, arguments);
    va_end(arguments);
    add_remark(inquiry->found, &remark);
}
