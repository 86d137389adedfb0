// The recipes that put things into clip space, or take its bounds out of a matrix.
#include "lab/recipes/recipes.h"

void write_skybox(shader_text *s, const fr_view *view) {
    const char *at_far = "clipPos.w";
    if (view->convention.reversed_z)
        at_far = view->state.minus_one_to_one ? "-clipPos.w" : "0.0";
    comment(
        s,
        "The clip position of a corner of a cube around the eye, on the far plane. Pass `corner` on as the "
        "direction to look up. Draw it after what is opaque, with the comparison %s, no depth write and "
        "no culling.",
        comparison_or_equal(view));
    if (view->camera.volume.parallel)
        comment(s,
                "A parallel lens sees only one point of the sky, so give the sky a perspective projection.");
    begin_function(s, "vec4", "skyboxPosition", "vec3 corner, mat4 view, mat4 projection");
    let_product(s, "turned", "view", "vec4(corner, 0.0)");
    let_product(s, "clipPos", "projection", "vec4(turned.xyz, 1.0)");
    end_function(s, "vec4(clipPos.xy, %s, clipPos.w)", at_far);
}

static void write_plane(shader_text *s, const fr_view *view) {
    const bool y_up = view->state.negative_viewport;
    const char *low_z = view->state.minus_one_to_one ? "rows[3] + rows[2]" : "rows[2]";
    const char *high_z = "rows[3] - rows[2]";
    const char *planes[] = {"rows[3] + rows[0]",
                            "rows[3] - rows[0]",
                            y_up ? "rows[3] + rows[1]" : "rows[3] - rows[1]",
                            y_up ? "rows[3] - rows[1]" : "rows[3] + rows[1]",
                            view->convention.reversed_z ? high_z : low_z,
                            view->convention.reversed_z ? low_z : high_z};
    const bool has_far = isfinite(view->camera.volume.z_far);
    const int last = has_far ? 5 : 4;
    comment(
        s,
        "The planes in the world, from 0 to %d: left, right, bottom, top, %s. Each is a bound of clip space, "
        "written with the matrix's rows (Gribb and Hartmann, 2001). Its unit normal points inward.",
        last, has_far ? "near and far" : "and near; this lens has no far plane");
    begin_function(s, "vec4", "frustumPlane", "mat4 viewProjection, int index");
    // Only HLSL indexes a matrix by rows.
    let(s, "mat4", "rows", s->language == FORMAT_HLSL ? "viewProjection" : "transpose(viewProjection)");
    statement(s, "%s plane = %s;", s->language == FORMAT_WGSL ? "var" : "vec4", planes[0]);
    for (int i = 1; i <= last; i++)
        statement(s, "if (index == %d) { plane = %s; }", i, planes[i]);
    end_function(s, "plane / length(plane.xyz)");
}

void write_frustum_planes(shader_text *s, const fr_view *view) {
    int count = isfinite(view->camera.volume.z_far) ? 6 : 5;
    write_plane(s, view);
    comment(s, "False only where the sphere is wholly outside one plane.");
    if (view->state.depth_clamp) {
        comment(s, "Under depth clamp, near and far clip nothing.");
        count = 4;
    }
    begin_function(s, "bool", "sphereInFrustum", "mat4 viewProjection, vec3 centre, float radius");
    statement(s, "for (%s i = 0; i < %d; i++) {", s->language == FORMAT_WGSL ? "var" : "int", count);
    statement(s,
              "    if (dot(frustumPlane(viewProjection, i), vec4(centre, 1.0)) < -radius) { return false; }");
    statement(s, "}");
    end_function(s, "true");
}

static void write_cube_direction(shader_text *s) {
    // The table by which every API picks a face and a place on it, read backward.
    static const char *const directions[] = {"1.0, -p.y, -p.x", "-1.0, -p.y, p.x", "p.x, 1.0, p.y",
                                             "p.x, -1.0, -p.y", "p.x, -p.y, 1.0",  "-p.x, -p.y, -1.0"};
    comment(
        s,
        "The direction that reads a cube map at uv of one face; it is not of unit length. Faces 0 to 5 are "
        "+x, -x, +y, -y, +z and -z, and v is 0 at a face's first row.");
    begin_function(s, "vec3", "cubeDirection", "int face, vec2 uv");
    let(s, "vec2", "p", "uv * 2.0 - 1.0");
    for (int face = 0; face < 5; face++)
        statement(s, "if (face == %d) { return vec3(%s); }", face, directions[face]);
    end_function(s, "vec3(%s)", directions[5]);
}

void write_cube_faces(shader_text *s, const fr_view *view) {
    const bool top_row_first = view->convention.api != FR_API_OPENGL;
    write_cube_direction(s);
    comment(s, "The view matrix that draws a face, with a square projection of 90 degrees.");
    // Right, down and forward on a face make a left-handed set of axes.
    comment(
        s,
        "In a %s-handed world these views mirror the picture, as a cube map needs. Reverse the front face "
        "there, and keep it in a %s-handed world.",
        top_row_first ? "right" : "left", top_row_first ? "left" : "right");
    begin_function(s, "mat4", "cubeFaceView", "int face, vec3 eye");
    let(s, "vec3", "forward", "cubeDirection(face, vec2(0.5, 0.5))");
    let(s, "vec3", "x", "cubeDirection(face, vec2(1.0, 0.5)) - forward");
    let(s, "vec3", "y", "cubeDirection(face, vec2(0.5, %s)) - forward", top_row_first ? "0.0" : "1.0");
    let(s, "vec3", "z", view->convention.left_handed ? "forward" : "-forward");
    let(s, "mat4", "rows",
        "mat4(vec4(x, -dot(x, eye)), vec4(y, -dot(y, eye)), vec4(z, -dot(z, eye)),\n"
        "        vec4(0.0, 0.0, 0.0, 1.0))");
    // Only HLSL builds a matrix from rows.
    end_function(s, s->language == FORMAT_HLSL ? "rows" : "transpose(rows)");
}

static void write_floats(shader_text *s, fr_mat4 m) {
    for (int i = 0; i < 4; i++)
        comment(s, "%14.7g %14.7g %14.7g %14.7g", m.m[i][0] + 0.0, m.m[i][1] + 0.0, m.m[i][2] + 0.0,
                m.m[i][3] + 0.0);
}

void write_matrix_layout(shader_text *s, const fr_view *view) {
    comment(s, "Of the 16 floats that you upload, counted from 0, find those that hold a view matrix's "
               "translation.");
    if (s->language == FORMAT_HLSL)
        comment(
            s, "These two hold for HLSL's default packing. Declaring the matrix row_major, or compiling with "
               "/Zpr, swaps them.");
    else if (s->language == FORMAT_GLSL)
        comment(
            s,
            "These two hold for GLSL's default layout. Declaring the matrix layout(row_major)%s swaps them.",
            view->convention.api == FR_API_OPENGL ? ", or transposing it in glUniformMatrix4fv," : "");
    append(s->out, "\n");
    comment(s, "Floats 12, 13 and 14: column vectors stored by columns, as in GLM, or row vectors stored by "
               "rows, as "
               "in DirectXMath. Both give the same bytes. This projection is then, in the order of memory:");
    write_floats(s, view->projection);
    begin_function(s, "vec4", "transformTranslationAt12", "mat4 m, vec4 p");
    let_product(s, "moved", "m", "p");
    end_function(s, "moved");
    comment(s, "Floats 3, 7 and 11: either of those transposed, as after XMMatrixTranspose:");
    write_floats(s, fr_mat4_transpose(view->projection));
    begin_function(s, "vec4", "transformTranslationAt3", "mat4 m, vec4 p");
    let_product(s, "moved", "p", "m");
    end_function(s, "moved");
}
