// A camera as another tool wants it, under the depth that the options ask for.
#pragma once

#include "app.h"

typedef struct conversion {
    fr_tool tool;
    fr_tool_camera camera;
    fr_volume volume;
    int width, height;
    const char *mirrored_axis; // of the world, or NULL
    fr_convention clip;        // of the projection
    bool is_tools_own_clip;
    bool has_gpu_projection; // the tool turns a script's matrix into another for the GPU
    fr_mat4 gpu_projection;
} conversion;

conversion convert_for_tool(const settings *asked, const fr_view *view);

// for_tool.c. In the tool's own language, unless `format` names one.
fr_status append_for_tool(text *out, const conversion *c, output_format format);
