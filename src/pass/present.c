// Shows a target in the window. Drawing goes to a target of our own and is then copied by a shader, so that
// a window and a file get the same pixels, whatever formats and usages the surface offers.
#include "pass/renderer.h"

static void record_copy(fr_renderer *renderer, fr_target *target, fr_image *window) {
    const fr_pass pass = {.name = "present pass", .colors = {{.image = window, .load = FR_LOAD_ANYTHING}}};
    fr_begin_pass_with(renderer, &pass);
    fr_begin_effect(renderer);
    fr_bind_constant(renderer, "ENCODE", !renderer->swapchain.encodes_srgb);
    fr_draw(renderer, renderer->present_shader,
            &(fr_draw_desc){.count = 3, .flat = true, .map = &target->color, .map_sampling.nearest = true});
    fr_end_effect(renderer);
    fr_end_pass(renderer);
    fr_image_barrier(renderer->commands, window, FR_USE_PRESENT);
}

// An image that was acquired cannot be given back. An empty submit takes its semaphore's signal, and the next
// frame builds another swapchain.
static fr_status abandon_image(fr_renderer *renderer, fr_frame *frame) {
    renderer->swapchain.stale = true;
    FR_TRY(fr_commands_begin(renderer->device, &frame->commands));
    return fr_commands_submit(renderer->device, &frame->commands, frame->acquired, VK_NULL_HANDLE);
}

fr_status fr_present_frame(fr_renderer *renderer, fr_target *target, bool *shown) {
    bool unwanted;
    shown = shown ? shown : &unwanted;
    *shown = false;
    FR_TRY(fr_check_renderer(renderer));
    if (renderer->frame)
        fr_frame_is_complete(renderer); // or else the target is empty for that reason
    if (!renderer->device->surface || !target || target->desc.distance ||
        !fr_image_has_content(renderer->device, &target->color))
        fr_refuse(renderer, "presenting needs a device with a window, and a colour target that has been "
                            "drawn at its present size");
    // Only the copy needs the window's image, so the GPU starts on the scene before that is asked for.
    fr_swapchain_image *image = NULL;
    if (renderer->frame && fr_submit_so_far(renderer) && target) {
        const VkExtent2D size = {(uint32_t)target->desc.width, (uint32_t)target->desc.height};
        fr_frame_note(renderer, fr_swapchain_acquire(renderer->device, &renderer->swapchain, size,
                                                     renderer->frame->acquired, &image));
    }
    if (!image)
        return fr_end_frame(renderer);
    record_copy(renderer, target, &image->image);
    fr_frame *frame = renderer->frame;
    const fr_status status = fr_finish_frame(renderer, frame->acquired, image->drawn);
    if (status.code != FR_OK) {
        renderer->fatal = abandon_image(renderer, frame);
        return status;
    }
    return fr_swapchain_present(renderer->device, &renderer->swapchain, image, shown);
}
