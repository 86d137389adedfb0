// Files are encoded and written on a thread, straight from the mapped buffers, while later frames are drawn.
#include "output/readback.h"

static fr_status make_room(fr_device *device, fr_buffer *buffer, size_t size) {
    if (buffer->size >= size)
        return fr_ok();
    fr_buffer_destroy(device, buffer);
    const fr_buffer_desc desc = {
        .name = "pixels for a file",
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT,
        .memory = FR_MEMORY_READBACK,
    };
    return fr_buffer_create(device, &desc, buffer);
}

void read_back(fr_renderer *renderer, readback *r, const fr_image *image, fr_pixels pixels,
               const char *path) {
    readback_file *file = &r->files[pixels.kind];
    if (!fr_frame_note(renderer, fr_ok()) ||
        !fr_frame_note(renderer, make_room(fr_renderer_device(renderer), &file->buffer,
                                           4 * (size_t)image->width * image->height)))
        return;
    fr_copy_to_buffer(renderer, image, &file->buffer);
    file->pixels = pixels;
    file->pixels.width = image->width;
    file->pixels.height = image->height;
    file->pixels.data = file->buffer.mapped;
    snprintf(file->path, sizeof file->path, "%s", path);
}

static void write_files(void *user) {
    readback *r = user;
    for (readback_file *file = r->files; file < r->files + COUNT(r->files); file++) {
        if (file->pixels.width && r->status.code == FR_OK)
            r->status = fr_save_pixels(&file->pixels, file->path);
        file->pixels.width = 0;
    }
}

fr_status start_writing(fr_device *device, readback *r) {
    for (const readback_file *file = r->files; file < r->files + COUNT(r->files); file++)
        if (file->pixels.width)
            FR_TRY(fr_buffer_invalidate(device, &file->buffer));
    r->writer = fr_thread_start(write_files, r);
    if (!r->writer)
        write_files(r);
    return fr_ok();
}

fr_status finish_writing(readback *r) {
    fr_thread_join(r->writer);
    r->writer = NULL;
    return r->status;
}

void destroy_readback(fr_device *device, readback *r) {
    finish_writing(r);
    for (size_t i = 0; i < COUNT(r->files); i++)
        fr_buffer_destroy(device, &r->files[i].buffer);
}
