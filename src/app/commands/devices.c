// frusta devices
#include "app.h"
#include "output/json.h"

static const char *const TYPE_NAMES[] = {"discrete", "integrated", "virtual", "cpu", "other"};

static json_t *device_json(const fr_device_info *info, size_t index) {
    json_t *formats = json_array(), *samples = json_array();
    for (int format = FR_DEPTH_D16; format >= 0; format--)
        if (info->depth_formats[format])
            json_array_append_new(formats, json_string(fr_depth_format_name((fr_depth_format)format)));
    for (uint32_t count = 1; count <= 8; count *= 2)
        if (info->sample_counts & count)
            json_array_append_new(samples, json_integer(count));
    return json_pack("{sI ss ss ss ss so so si sb sb ss?}", "index", (json_int_t)index, "name", info->name,
                     "type", TYPE_NAMES[info->type], "driver", info->driver, "api_version", info->api_version,
                     "depth_formats", formats, "samples", samples, "max_image_size", info->max_image_size,
                     "depth_clip_control", info->depth_clip_control, "usable", !*info->unusable, "reason",
                     *info->unusable ? info->unusable : NULL);
}

static void print_device(const fr_device_info *info, size_t index) {
    printf("%zu: %s\n   %s, Vulkan %s, %s\n   depth formats:", index, info->name, TYPE_NAMES[info->type],
           info->api_version, *info->driver ? info->driver : "unknown driver");
    for (int format = FR_DEPTH_D16; format >= 0; format--)
        if (info->depth_formats[format])
            printf(" %s", fr_depth_format_name((fr_depth_format)format));
    printf("\n   samples:");
    for (uint32_t count = 1; count <= 8; count *= 2)
        if (info->sample_counts & count)
            printf(" %u", count);
    printf("\n   images up to %d; clip z -1..1 %s\n", info->max_image_size,
           info->depth_clip_control ? "by VK_EXT_depth_clip_control" : "by a remap in the shader");
    if (*info->unusable)
        printf("   unusable: %s\n", info->unusable);
}

fr_status run_devices(const settings *asked) {
    fr_device_info devices[32];
    size_t count;
    FR_TRY(fr_list_devices(devices, COUNT(devices), &count));
    if (asked->output.format != FORMAT_JSON) {
        for (size_t i = 0; i < count; i++)
            print_device(&devices[i], i);
        return fr_ok();
    }
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, device_json(&devices[i], i));
    return print_json(json_pack("{so}", "devices", list));
}
