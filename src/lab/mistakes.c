// The classic porting bugs. Each changes what a real program gets wrong, and the GPU does the rest.
#include <frusta/lab/mistakes.h>

// The values of fr_shadow_fault, whose header would bring Vulkan with it.
enum { LOOKUP_WITHOUT_BIAS = 1, LOOKUP_REMAPS_Z = 2, LOOKUP_FLIPS_V = 3, LOOKUP_NEGATES_BIAS = 4 };

static const fr_mistake_info MISTAKES[] = {
    [FR_MISTAKE_NO_Y_FLIP] = {"no-y-flip",
                              "The picture is upside down, and with culling often inside out too.",
                              "OpenGL's matrix has y up, and Vulkan's NDC has y down.",
                              "Negate the projection's second row, or use a negative viewport height."},
    [FR_MISTAKE_DOUBLE_Y_FLIP] = {"double-y-flip", "The picture is upside down although y was flipped.",
                                  "Both the matrix and a negative viewport height flip it.",
                                  "Keep one of the two flips."},
    [FR_MISTAKE_GL_DEPTH_RANGE] =
        {"gl-depth-range",
         "Close things are cut off: up to twice near in perspective, the whole near half in parallel.",
         "The matrix gives z in -w..w, and Vulkan clips what is below 0.",
         "Replace the third row by (third + fourth) / 2, or define GLM_FORCE_DEPTH_ZERO_TO_ONE."},
    [FR_MISTAKE_DOUBLE_REMAP] =
        {"double-remap",
         "It looks right, but stored depth spans only 0.5..1, and things nearer than near appear.",
         "A matrix that already gives 0..w is remapped again.",
         "Remove the z = (z + w) / 2 from the shader or the correction matrix."},
    [FR_MISTAKE_WRONG_WINDING] =
        {"wrong-winding", "Objects are inside out, and floors vanish.",
         "Flipping y reverses the winding, and the front face is still that of the unflipped picture.",
         "Use VK_FRONT_FACE_COUNTER_CLOCKWISE once the picture is upright."},
    [FR_MISTAKE_REVERSED_Z_CLEAR] = {"reversed-z-clear", "Nothing is drawn.",
                                     "Depth is still cleared to 1, and no fragment is greater than that.",
                                     "Clear depth to 0.", .needs_reversed_z = true},
    [FR_MISTAKE_REVERSED_Z_COMPARE] =
        {"reversed-z-compare", "Nothing is drawn.",
         "The comparison is still LESS, and no fragment is less than the clear value 0.",
         "Compare with VK_COMPARE_OP_GREATER.", .needs_reversed_z = true},
    [FR_MISTAKE_TRANSPOSED] = {"transposed", "The scene is gone, shrunk or stretched beyond recognition.",
                               "The projection is stored by rows, and GLSL reads it by columns.",
                               "Transpose it before pushing, or declare it layout(row_major)."},
    [FR_MISTAKE_NO_DEPTH_TEST] = {"no-depth-test",
                                  "Far things cover near ones, in the order that they were drawn.",
                                  "Every fragment passes: the test is off, or there is no depth attachment.",
                                  "Enable depth test and depth write, and attach a depth image."},
    [FR_MISTAKE_TINY_NEAR] = {"tiny-near", "Surfaces flicker through each other, in stripes and sawteeth.",
                              "The depth step grows as distance² / near, and near is almost 0.",
                              "Move near out as far as the scene allows, or use reversed-Z with d32f.",
                              .needs_perspective = true},
    [FR_MISTAKE_PARALLEL_LINEARIZATION] =
        {"parallel-linearization",
         "Distances taken from the depth buffer are too small, and flat surfaces come out bent.",
         "The perspective formula is used on parallel depth, which is linear already.",
         "Use distance = near + depth * (far - near).", .needs_parallel = true},
    [FR_MISTAKE_SHADOW_ACNE] =
        {"shadow-acne", "Lit surfaces are covered in stripes and moiré, most where the sun grazes them.",
         "A texel of the shadow map holds one depth for a whole patch of a slope, so half of that patch lies "
         "behind it.",
         "Lift the point off its surface by the rise of a texel before the lookup, or draw the map with a "
         "slope-scaled depth bias.",
         .shadow_fault = LOOKUP_WITHOUT_BIAS},
    [FR_MISTAKE_SHADOW_GL_DEPTH] =
        {"shadow-gl-depth", "Nearly everything is in shadow; with reversed-Z, shadows vanish or come loose.",
         "The lookup takes xyz * 0.5 + 0.5, as for OpenGL, but Vulkan's z is in 0..1 already.",
         "Remap only x and y, and compare z as it is.", .shadow_fault = LOOKUP_REMAPS_Z},
    [FR_MISTAKE_SHADOW_Y_FLIP] =
        {"shadow-y-flip", "Shadows lie in the wrong places, and slide about as the light moves.",
         "The lookup takes v = 0.5 - 0.5 * y, as for Direct3D, and the light's matrix has flipped y already.",
         "Flip once. With the flip in the matrix, v = 0.5 + 0.5 * y: see `frusta recipe shadow-lookup`.",
         .shadow_fault = LOOKUP_FLIPS_V},
    [FR_MISTAKE_SHADOW_BIAS_SIGN] =
        {"shadow-bias-sign", "More bias makes the acne worse, until every surface shades itself.",
         "The bias moves the point away from the light. That happens when it keeps its sign under "
         "reversed-Z.",
         "Under reversed-Z, add the lookup's bias, and make the pipeline's depth bias negative.",
         .shadow_fault = LOOKUP_NEGATES_BIAS},
    [FR_MISTAKE_SKYBOX_VANISHES] = {"skybox-vanishes", "The skybox is missing, or flickers.",
                                    "It lies on the far plane, whose depth is the clear value, and an equal "
                                    "depth fails a strict comparison.",
                                    "Draw it with LESS_OR_EQUAL, or under reversed-Z with GREATER_OR_EQUAL.",
                                    .needs_perspective = true, .in_draws = true},
    [FR_MISTAKE_SKYBOX_COVERS] =
        {"skybox-covers", "The skybox covers everything.",
         "Its shader still returns clip.xyww, and under reversed-Z a depth of 1 is the near plane.",
         "Set its clip z to 0: see `frusta recipe skybox --reversed-z`.", .needs_perspective = true,
         .needs_reversed_z = true, .in_draws = true},
    [FR_MISTAKE_PLANES_Z_RANGE] =
        {"planes-z-range",
         "Whole objects vanish: under a parallel lens the near half, or with reversed-Z the far half.",
         "Culling takes the third row as the near plane, which holds for 0..w, from a matrix for -w..w.",
         "For that matrix, near is the third row plus the fourth: see `frusta recipe frustum-planes`.",
         .needs_parallel = true, .in_draws = true},
    [FR_MISTAKE_CUBE_MIRRORED] =
        {"cube-mirrored", "Each face of a cube map is mirrored, and they do not meet at their edges.",
         "The faces were drawn upright by a right-handed look-at, and a cube map is left-handed.",
         "Mirror each face's view and reverse its front face: see `frusta recipe cube-faces`.",
         .needs_perspective = true, .in_draws = true},
};

const fr_mistake_info *fr_describe_mistake(fr_mistake mistake) {
    return mistake != FR_MISTAKE_NONE && (unsigned)mistake < sizeof MISTAKES / sizeof *MISTAKES
               ? &MISTAKES[mistake]
               : NULL;
}

static void change_clip(fr_view *view, fr_vec3 scale, double z_offset) {
    view->projection =
        fr_mat4_mul(fr_mat4_mul(fr_translation(fr_v3(0, 0, z_offset)), fr_scaling(scale)), view->projection);
}

void fr_apply_mistake(fr_view *view, fr_mistake mistake) {
    const fr_mistake_info *info = fr_describe_mistake(mistake);
    if (!info || info->shadow_fault)
        return;
    fr_volume *volume = &view->camera.volume;
    // One float step is then 3% of the target's distance.
    if (mistake == FR_MISTAKE_TINY_NEAR && !volume->parallel)
        volume->z_near = fmin(volume->z_near, 2e-6 * fr_camera_distance(&view->camera));
    view->convention.reversed_z |= info->needs_reversed_z;
    view->projection = fr_projection_matrix(*volume, view->convention);
    view->state = fr_camera_state(&view->camera, view->convention);
    if (view->cull == FR_CULL_AUTO)
        view->cull = mistake == FR_MISTAKE_WRONG_WINDING ? FR_CULL_BACK : FR_CULL_NONE;

    switch (mistake) {
    // Both wrong flips keep the front face that suits them, so that each picture shows one bug.
    case FR_MISTAKE_NO_Y_FLIP:
        change_clip(view, fr_v3(1, -1, 1), 0);
        view->state.clockwise_front = !view->state.clockwise_front;
        break;
    case FR_MISTAKE_DOUBLE_Y_FLIP:
        view->state.negative_viewport = !view->state.negative_viewport;
        view->state.clockwise_front = !view->state.clockwise_front;
        break;
    case FR_MISTAKE_GL_DEPTH_RANGE: change_clip(view, fr_v3(1, 1, 2), -1); break;
    case FR_MISTAKE_DOUBLE_REMAP: change_clip(view, fr_v3(1, 1, 0.5), 0.5); break;
    case FR_MISTAKE_WRONG_WINDING: view->state.clockwise_front = !view->state.clockwise_front; break;
    case FR_MISTAKE_REVERSED_Z_CLEAR: view->state.clear_depth = 1; break;
    case FR_MISTAKE_REVERSED_Z_COMPARE: view->state.depth_compare = FR_COMPARE_LESS; break;
    case FR_MISTAKE_TRANSPOSED: view->projection = fr_mat4_transpose(view->projection); break;
    case FR_MISTAKE_NO_DEPTH_TEST: view->state.depth_compare = FR_COMPARE_ALWAYS; break;
    case FR_MISTAKE_PARALLEL_LINEARIZATION:
        view->linearize = fr_depth_to_distance(
            fr_perspective(1, 1, volume->z_near != 0 ? volume->z_near : 1e-6 * volume->z_far, volume->z_far),
            view->convention);
        break;
    default: break;
    }
}
