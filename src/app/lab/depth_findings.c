// What the values of a depth image give away about the convention that wrote them.
#include "lab/lab_parts.h"

typedef struct tally {
    size_t all, clear, opposite, outside;
    size_t drawn, in_nearest_tenth, in_farthest_hundredth; // of the range
    double least;
} tally;

static tally count_values(const fr_view *view, const fr_pixels *image) {
    const fr_depth_range range = fr_state_depth_range(view->state);
    const double at_near = view->convention.reversed_z ? range.max : range.min;
    const double at_far = view->convention.reversed_z ? range.min : range.max;
    const float *values = image->data;
    tally t = {.all = (size_t)image->width * (size_t)image->height, .least = 1};
    for (size_t i = 0; i < t.all; i++) {
        const double along = (values[i] - at_near) / (at_far - at_near);
        if (values[i] == view->state.clear_depth) {
            t.clear++;
        } else if (values[i] == 1 - view->state.clear_depth) {
            t.opposite++;
        } else {
            t.drawn++;
            t.outside += fabs(along - 0.5) > 0.5 + 1e-4;
            t.in_nearest_tenth += along < 0.1;
            t.in_farthest_hundredth += along > 0.99;
            t.least = fmin(t.least, values[i]);
        }
    }
    return t;
}

depth_findings examine_stored_depth(const fr_view *view, const fr_pixels *image) {
    const tally t = count_values(view, image);
    const bool reversed = view->state.depth_compare == FR_COMPARE_GREATER;
    const bool hyperbolic = !view->camera.volume.parallel && view->state.log_far == 0;
    const bool wrong_clear = t.opposite > t.clear && 200 * t.opposite > t.all;
    const bool crowded_far = t.drawn && t.in_farthest_hundredth >= t.drawn - t.drawn / 20;
    const bool crowded_near = t.drawn && t.in_nearest_tenth >= t.drawn - t.drawn / 20;
    const struct {
        bool applies;
        depth_finding finding;
    } candidates[] = {
        {t.clear == t.all,
         {.name = "empty",
          .text = "Every pixel holds the clear value. Nothing was drawn, all was clipped, or depth was not "
                  "written or was read too early."}},
        {wrong_clear && !reversed,
         {.name = "clear-value",
          .text = "Many pixels hold exactly 0, and this convention clears to 1. Either depth is reversed, "
                  "so give --reversed-z, or they were clamped to near. They are read as lying on the near "
                  "plane."}},
        {wrong_clear && reversed,
         {.name = "clear-value",
          .text =
              "Many pixels hold exactly 1, and this convention clears to 0. Either depth is not reversed, "
              "or they were clamped to near. They are read as lying on the near plane."}},
        {t.outside > 0,
         {.name = "outside-range",
          .text =
              "Some values lie outside the depth range, so they are taken as empty. Check --depth-range."}},
        {t.drawn && t.least >= 0.5 && !has_depth_range(view->convention) && !reversed,
         {.name = "none-below-half",
          .text = "No value is below 0.5. That is usual in perspective when nothing lies within twice near. "
                  "It is also "
                  "what a matrix for 0..1 gives under OpenGL's -1..1; if so, add --depth-range 0.5,1. The "
                  "values cannot tell which."}},
        {t.drawn && t.least >= 0.5 && !has_depth_range(view->convention) && reversed,
         {.name = "none-below-half",
          .text = "No value is below 0.5. Either all is close to the near plane, or depth is not reversed, "
                  "or a reversed "
                  "matrix for 0..1 ran under OpenGL's -1..1 with no glClipControl; for that, add "
                  "--depth-range 0.5,1."}},
        {crowded_far && !reversed && hyperbolic,
         {.name = "crowded",
          .text = "Nearly all values are crowded into the last hundredth before 1. That is how "
                  "standard depth stores what is beyond 100 times near, and it invites z-fighting. Raise "
                  "near, or use reversed-Z."}},
        {crowded_far && reversed && hyperbolic,
         {.name = "crowded",
          .text = "Nearly all values are crowded into the last hundredth before 0. That is usual "
                  "for reversed-Z, and does no harm in a float format. In an integer one, raise near."}},
        {crowded_far && !hyperbolic,
         {.name = "crowded",
          .text =
              "Nearly all values are crowded at the far end, which this convention does not do by itself. "
              "They may come from a plain perspective lens."}},
        {crowded_near,
         {.name = "crowded",
          .text =
              "Nearly all values are crowded at the near end. Either all lies just behind the near plane, or "
              "depth runs the other way: add or drop --reversed-z."}},
    };
    depth_findings found = {0};
    for (size_t i = 0; i < COUNT(candidates) && found.count < (int)COUNT(found.items); i++)
        if (candidates[i].applies)
            found.items[found.count++] = candidates[i].finding;
    return found;
}
