// Beginning and ending passes.
#include "render/renderer.h"

void fr_begin_pass_with(fr_renderer *renderer, const fr_pass *pass) {
    if (!fr_between_passes(renderer))
        return;
    fr_frame_note(renderer, fr_open_attachments(renderer->device, renderer->commands, renderer->frame_number,
                                                pass, &renderer->pass));
    renderer->has_view = false;
}

void fr_end_pass(fr_renderer *renderer) {
    if (fr_in_pass(renderer)) {
        fr_close_attachments(renderer->device, renderer->commands, &renderer->pass);
        fr_time_pass(renderer, renderer->pass.name);
    }
    if (renderer)
        renderer->pass.open = false;
}

void fr_make_levels(fr_renderer *renderer, fr_image *image) {
    const VkImageUsageFlags copies = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    if (!fr_between_passes(renderer))
        return;
    if (!fr_image_has_content(renderer->device, image) || (image->usage & copies) != copies ||
        !fr_can_blit_levels(renderer->device, image->format)) {
        fr_refuse(
            renderer,
            "levels are made in a colour image that has been drawn, and that can be copied and filtered");
        return;
    }
    fr_begin_writing(renderer->device, renderer->commands, image, FR_USE_COPY_TO, true,
                     renderer->frame_number);
    fr_blit_levels(renderer->commands, image);
    fr_rest_image(renderer->commands, image);
    fr_time_pass(renderer, "levels");
}
