// How other tools hold a camera, and the way between their numbers and an fr_camera:
//
//     fr_tool_camera theirs = fr_convert_camera(&camera, width, height, FR_TOOL_OPENCV);
//
// Every matrix here multiplies column vectors. A tool with `row_vectors` stores the transpose.
#ifndef FRUSTA_TOOLS_H
#define FRUSTA_TOOLS_H

#include <frusta/camera.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum fr_tool {
    FR_TOOL_OPENGL, // also GLM and cglm
    FR_TOOL_DIRECTX,
    FR_TOOL_UNITY,
    FR_TOOL_UNREAL,
    FR_TOOL_GODOT,
    FR_TOOL_BEVY,
    FR_TOOL_THREE,
    FR_TOOL_BABYLON,
    FR_TOOL_BLENDER,
    FR_TOOL_GLTF,
    FR_TOOL_OPENXR,
    FR_TOOL_ARKIT,
    FR_TOOL_OPENCV,
    FR_TOOL_OPEN3D,
    FR_TOOL_COLMAP,
    FR_TOOL_NERF,
    FR_TOOL_PYTORCH3D
} fr_tool;

// The picture's right and up, and the gaze, in the camera's own coordinates.
typedef struct fr_camera_basis {
    fr_vec3 right, up, forward;
} fr_camera_basis;

typedef enum fr_matrix_meaning { FR_WORLD_TO_CAMERA, FR_CAMERA_TO_WORLD } fr_matrix_meaning;

typedef struct fr_tool_info {
    const char *name;
    fr_camera_basis view_basis;   // of its view matrix, which its projection follows
    fr_camera_basis object_basis; // of the camera as an object in its scene; mostly the same
    bool left_handed_world;
    fr_matrix_meaning usual; // what the matrix that its users mostly hold means
    bool row_vectors;
    bool stores_columns; // a flat list of 16 numbers has the translation at 12, 13 and 14
    bool w_first;        // in a quaternion
    bool pixels_from_bottom;
    double pixel_center; // of the first pixel: 0 or 0.5
    bool has_intrinsics; // it holds a lens as fx, fy, cx and cy, in its own pixels
    bool has_clip_space; // it holds a lens as a 4x4 matrix
    bool zero_to_one, reversed_z, infinite_far, x_leftward; // of that clip space, whose y is up
    // Its depth buffer holds 1 at near. Where `reversed_z` is false, it converts a script's matrix to do so.
    bool stores_reversed;
    bool z_up;           // in its world
    bool horizontal_fov; // the one angle that it gives for a lens
} fr_tool_info;

const fr_tool_info *fr_describe_tool(fr_tool tool); // NULL after the last

// +1 where right, up and backward are a right-handed frame in their coordinates, as in OpenGL and OpenCV;
// else -1.
int fr_basis_handedness(fr_camera_basis basis);
// From coordinates in one basis to those in the other.
fr_mat4 fr_change_of_basis(fr_camera_basis from, fr_camera_basis to);
// The eye space of fr_view_matrix.
fr_camera_basis fr_convention_basis(fr_convention convention);

// World to camera, in any basis.
fr_mat4 fr_view_matrix_in(const fr_camera *camera, fr_camera_basis basis);
// Places the camera by such a matrix, with its target 1 ahead. The matrix also decides the world's
// handedness.
fr_status fr_camera_set_view(fr_camera *camera, fr_mat4 world_to_camera, fr_camera_basis basis);

fr_mat4 fr_rotation_from_quaternion(fr_vec4 q); // of any length but 0
// Of length 1, with w last.
fr_vec4 fr_quaternion_from_rotation(fr_mat4 rotation);

// A camera as a tool wants it.
typedef struct fr_tool_camera {
    fr_mat4 pose, view;
    fr_mat4 projection; // follows `view`; OpenGL's clip space for a tool that has none
    // x, y, z, w of the matrix that the tool usually holds, or of the object where that mirrors.
    fr_vec4 quaternion;
    // In the tool's pixels if it has intrinsics, else in OpenCV's. Zero for a parallel lens.
    fr_intrinsics intrinsics;
    bool mirrored_z; // the worlds differ in handedness, so the tool's world is ours with z negated
} fr_tool_camera;

// For a picture of that size.
fr_tool_camera fr_convert_camera(const fr_camera *camera, int width, int height, fr_tool tool);
// From our pixel, counted from the top-left corner, to the tool's. z stays.
fr_vec3 fr_tool_pixel(fr_tool tool, int height, fr_vec3 pixel);
// From a tool's intrinsics to OpenCV's.
fr_intrinsics fr_intrinsics_from_tool(fr_tool tool, fr_intrinsics theirs);

#ifdef __cplusplus
}
#endif
#endif
