// frusta check: runs the checks of check/, and prints a report.
#include "check/check.h"
#include "gpu_context.h"
#include "output/json.h"

struct report {
    json_t *checks; // NULL for text, which is printed line by line in case the driver crashes
    int count, failed;
};

static void add_result(report *r, const char *name, fr_status status, const char *success) {
    const bool passed = status.code == FR_OK;
    const char *detail = passed ? success : status.message;
    r->count++;
    r->failed += !passed;
    if (r->checks) {
        json_array_append_new(r->checks,
                              json_pack("{ss sb ss}", "name", name, "passed", passed, "detail", detail));
        return;
    }
    printf("%-7s %-22s %s\n", passed ? "ok" : "FAILED", name, detail);
    fflush(stdout);
}

void run_one(report *r, fr_renderer *renderer, const char *name, check_function *check,
             fr_target_desc target) {
    stage s;
    fr_status status = open_stage(&s, renderer, target);
    if (status.code == FR_OK)
        status = check(&s);
    close_stage(&s);
    add_result(r, name, status, s.detail.chars);
}

void run_with_all_samples(report *r, fr_renderer *renderer, const char *name, check_function *check,
                          fr_target_desc target) {
    const uint32_t offered = fr_device_describe(fr_renderer_device(renderer))->sample_counts;
    for (target.samples = 1; target.samples <= 8; target.samples *= 2) {
        char full_name[64];
        snprintf(full_name, sizeof full_name, "%s, %d sample%s", name, target.samples,
                 target.samples > 1 ? "s" : "");
        if (offered & (uint32_t)target.samples)
            run_one(r, renderer, full_name, check, target);
    }
}

static void run_all(report *r, fr_renderer *renderer) {
    const fr_device_info *info = fr_device_describe(fr_renderer_device(renderer));
    // Every device has one of these two.
    const fr_depth_format finest = info->depth_formats[FR_DEPTH_D32F] ? FR_DEPTH_D32F : FR_DEPTH_D24;
    const fr_target_desc colors = {.samples = 1, .depth_format = finest};
    const fr_target_desc distances = {.samples = 1, .depth_format = finest, .distance = true};
    run_one(r, renderer, "y direction", check_y_direction, colors);
    run_one(r, renderer, "winding", check_winding, colors);
    for (fr_depth_format format = FR_DEPTH_D32F; format <= FR_DEPTH_D16; format++) {
        char name[32];
        snprintf(name, sizeof name, "depth %s", fr_depth_format_name(format));
        if (info->depth_formats[format])
            run_with_all_samples(r, renderer, name, check_depth,
                                 (fr_target_desc){.depth_format = format, .keep_depth = true});
    }
    run_one(r, renderer, "distance", check_distance, distances);
    check_light(r, renderer, colors);
    check_culling(r, renderer, colors);
    run_one(r, renderer, "skinning", check_skinning, distances);
}

// With validation where that is installed. There is no pipeline cache, so the driver compiles everything
// anew.
static fr_status open_checked_device(const device_settings *asked, fr_device **device, bool *validates) {
    fr_device_desc desc = {.choice = asked->choice, .validate = true, .log = FINDINGS};
    const fr_status with_layer = fr_device_create(&desc, device);
    *validates = with_layer.code == FR_OK;
    if (*validates || asked->validate)
        return with_layer;
    desc.validate = false;
    return fr_device_create(&desc, device);
}

fr_status run_check(const settings *asked) {
    fr_device *device;
    bool validates;
    FR_TRY(open_checked_device(&asked->device, &device, &validates));
    const fr_device_info info = *fr_device_describe(device);
    report r = {.checks = asked->output.format == FORMAT_JSON ? json_array() : NULL};
    if (!r.checks)
        printf("frusta      " FRUSTA_VERSION
               "\ndevice      %s\ndriver      %s, Vulkan %s\nvalidation  %s\n\n",
               info.name, info.driver, info.api_version, validates ? "on" : "not installed");
    fflush(stdout);

    fr_renderer *renderer;
    const fr_status started = fr_renderer_create(device, &renderer);
    if (started.code == FR_OK)
        run_all(&r, renderer);
    else
        add_result(&r, "start", started, "");
    fr_renderer_destroy(renderer);
    const fr_status findings = fr_device_destroy(device);
    if (validates)
        add_result(&r, "validation", findings, "no findings");

    if (r.checks)
        FR_TRY(print_json(json_pack("{ss ss ss sb so}", "device", info.name, "driver", info.driver,
                                    "api_version", info.api_version, "validation", validates, "checks",
                                    r.checks)));
    else if (!r.failed)
        printf("\nAll %d checks passed.\n", r.count);
    if (r.failed)
        return fr_fail(FR_ERROR_DEVICE,
                       "%d of %d checks failed; please put this whole report into a bug report", r.failed,
                       r.count);
    return fr_ok();
}
