// frusta precision
#include "gpu_context.h"
#include "lab.h"
#include "output/json.h"

#include <frusta/lab.h>

static json_t *row_json(const fr_precision_row *r) {
    const char *clip_z = r->minus_one_to_one ? "-1..1" : "0..1";
    return json_pack("{ss sb sb ss ss sf sf sf sf}", "clip_z", clip_z, "reversed", r->reversed, "infinite",
                     r->infinite, "depth_format", fr_depth_format_name(r->depth_format), "matrices",
                     r->premultiplied ? "premultiplied" : "separate", "ties_percent", r->ties_percent,
                     "swaps_percent", r->swaps_percent, "rasterizer_ties_percent", r->rasterizer_ties_percent,
                     "rasterizer_swaps_percent", r->rasterizer_swaps_percent);
}

static json_t *rows_json(const fr_precision_row *rows, int count) {
    json_t *list = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(list, row_json(&rows[i]));
    return list;
}

// Each row is followed by its premultiplied twin.
static void print_rows(const fr_precision_row *rows, int count, const char *unless_reversed) {
    for (const fr_precision_row *r = rows; r + 1 < rows + count; r += 2) {
        const char *clip_z = r->minus_one_to_one ? "-1..1" : "0..1";
        const char *direction = r->reversed ? "reversed" : unless_reversed;
        const char *far_plane = r->infinite ? "infinite" : "finite";
        printf("%-7s %-7s %-9s %-8s%5.1f%% %6.1f%% %8.1f%% %6.1f%% %8.1f%% %6.1f%%\n",
               fr_depth_format_name(r->depth_format), clip_z, direction, far_plane, r[0].ties_percent,
               r[0].swaps_percent, r[1].ties_percent, r[1].swaps_percent, r[0].rasterizer_ties_percent,
               r[0].rasterizer_swaps_percent);
    }
}

static fr_status measure(const settings *asked, fr_device *device, double z_near, double z_far) {
    fr_precision_row rows[FR_PRECISION_MOST_ROWS], log_rows[FR_PRECISION_MOST_ROWS];
    int count, log_count;
    FR_TRY(fr_measure_precision(device, z_near, z_far, rows, &count));
    FR_TRY(fr_measure_log_precision(device, z_near, z_far, log_rows, &log_count));
    const char *name = fr_device_describe(device)->name;
    if (asked->output.format == FORMAT_JSON)
        return print_json(json_pack("{ss sf sf si so so}", "device", name, "near", z_near, "far", z_far,
                                    "samples", FR_PRECISION_SAMPLES, "rows", rows_json(rows, count),
                                    "log_rows", rows_json(log_rows, log_count)));
    printf("%s\n%d depths from %g to %g: the share of neighbours that tie or swap\n\n", name,
           FR_PRECISION_SAMPLES, z_near, z_far);
    puts("                                      separate       premultiplied   separate, divided\n"
         "                                      matrices            matrices   by the rasteriser\n"
         "format  clip z  depth     far       ties   swaps      ties   swaps      ties   swaps");
    print_rows(rows, count, "standard");
    print_rows(log_rows, log_count, "log");
    return fr_ok();
}

fr_status run_precision(const settings *asked) {
    const lens_settings *lens = &asked->lens;
    const double z_near = isnan(lens->z_near) ? 0.1 : lens->z_near;
    const double z_far = isnan(lens->z_far) ? 10000 : lens->z_far;
    fr_status range = fr_volume_check(fr_perspective(1, 1, z_near, z_far));
    if (isinf(z_far))
        range = fr_fail(FR_ERROR_ARGUMENT, "far ends the depths that are measured, so give a number; "
                                           "the rows include infinite lenses");
    FR_TRY(blame(&lens->quote, range));
    if (asked->output.plot)
        FR_TRY(fr_save_precision_plot(z_near, z_far, asked->output.plot));
    fr_device *device;
    FR_TRY(open_device(asked, NULL, &device));
    const fr_status status = measure(asked, device, z_near, z_far);
    return first_failure(status, fr_device_destroy(device));
}
