// Carries out a job on Vulkan. Of Frusta it takes only images and passes, and no convention.
#include "apis.h"
#include "support/rig.h"

typedef struct attachments {
    fr_image color, depth;
} attachments;

static attachments make_attachments(const rig *r, int width, int height, bool cube) {
    fr_image_desc desc = {.width = width, .height = height, .format = VK_FORMAT_D32_SFLOAT};
    attachments made = {.depth = make_image(r, desc)};
    desc.format = VK_FORMAT_R32G32B32A32_SFLOAT;
    desc.cube = cube;
    made.color = make_image(r, desc);
    return made;
}

static fr_view view_for(const job_draw *draw) {
    const fr_camera unused = {.eye = {0, 0, 1}, .up = {0, 1, 0}, .volume = fr_perspective(1, 1, 1, 2)};
    const float *viewport = draw->viewport;
    fr_view view =
        fr_make_view(&unused, (fr_convention){0}, (fr_rect){0, 0, (int)viewport[2], abs((int)viewport[3])});
    view.state = (fr_raster_state){
        .clear_depth = draw->clear_depth,
        .depth_compare = draw->greater ? FR_COMPARE_GREATER : FR_COMPARE_LESS,
        .negative_viewport = viewport[3] < 0,
        .clockwise_front = draw->clockwise,
        .depth_clamp = draw->clamps_depth,
        .depth_range = {.min = viewport[4], .max = viewport[5]},
        .depth_bias = {.constant = draw->bias_constant, .slope = draw->bias_slope},
    };
    view.equal_depth_passes = draw->or_equal;
    view.cull = draw->culls_back ? FR_CULL_BACK : FR_CULL_NONE;
    return view;
}

static void write_stage(const char *name, const char *stage, const char *shader) {
    static char source[1 << 15];
    snprintf(source, sizeof source, "#version 450\n#define %s\n#define BINDING(n) set = 3, binding = n\n%s",
             stage, shader);
    write_text(name, source);
}

static void clear(const rig *r, fr_image *image) {
    for (int layer = 0; layer < image->layers; layer++) {
        const fr_attachment attachment = {.image = image, .layer = layer};
        fr_begin_pass_with(r->renderer, image->cube ? &(fr_pass){.colors = {attachment}}
                                                    : &(fr_pass){.depth = attachment});
        fr_end_pass(r->renderer);
    }
}

void run_on_vulkan(const job *work, const char *shader, saved_picture *pictures) {
    rig r;
    assert_ok(open_rig(&r, empty_scene(), (fr_target_desc){.width = 1, .height = 1}, NULL));
    write_stage("probes.vert", "VERTEX", shader);
    write_stage("probes.frag", "FRAGMENT", shader);
    fr_shader_desc desc = {
        .vertex = "probes.vert", .fragment = "probes.frag", .attributes = {VK_FORMAT_R32G32B32_SFLOAT}};
    fr_shader *writing = make_shader(&r, desc);
    desc.no_depth_write = true;
    fr_shader *testing = make_shader(&r, desc);
    enum { UNUSED = TO_FIRST_FACE + 1 }; // is bound while the map and the cube are drawn
    attachments targets[] = {[TO_PICTURE] = make_attachments(&r, PICTURE_WIDTH, PICTURE_HEIGHT, false),
                             [TO_MAP] = make_attachments(&r, MAP_WIDTH, MAP_HEIGHT, false),
                             [TO_FIRST_FACE] = make_attachments(&r, FACE_SIZE, FACE_SIZE, true),
                             [UNUSED] = make_attachments(&r, 1, 1, true)};
    fr_begin_frame(r.renderer);
    clear(&r, &targets[TO_MAP].depth);
    clear(&r, &targets[TO_FIRST_FACE].color);
    clear(&r, &targets[UNUSED].depth);
    clear(&r, &targets[UNUSED].color);
    assert_ok(fr_end_frame(r.renderer));

    for (const job_draw *draw = work->draws; draw < work->draws + work->draw_count; draw++) {
        const int face = draw->target >= TO_FIRST_FACE ? draw->target - TO_FIRST_FACE : 0;
        attachments *target = &targets[draw->target - face];
        const fr_load load = draw->clears ? FR_LOAD_CLEAR : FR_LOAD_KEEP;
        const fr_view view = view_for(draw);
        fr_image *map = &targets[draw->target == TO_PICTURE ? TO_MAP : UNUSED].depth;
        fr_image *cube = &targets[draw->target == TO_PICTURE ? TO_FIRST_FACE : UNUSED].color;
        fr_begin_frame(r.renderer);
        fr_begin_pass_with(
            r.renderer,
            &(fr_pass){.colors = {{.image = &target->color, .load = load, .layer = face}},
                       .depth = {.image = &target->depth, .load = load, .clear = {draw->clear_depth}}});
        fr_set_view(r.renderer, &view);
        fr_bind_values(r.renderer, "Values", &draw->values, sizeof draw->values);
        fr_bind_image(r.renderer, "depthMap", map, &(fr_sampling){.nearest = true});
        fr_bind_image(
            r.renderer, "shadowMap", map,
            &(fr_sampling){.nearest = true, .compare = work->greater ? FR_COMPARE_GREATER : FR_COMPARE_LESS});
        fr_bind_image(r.renderer, "cubeMap", cube, &(fr_sampling){.nearest = true});
        fr_draw(r.renderer, draw->writes_depth ? writing : testing,
                &(fr_draw_desc){.count = (uint32_t)draw->vertex_count,
                                .vertices = work->vertices[draw->first_vertex]});
        fr_end_pass(r.renderer);
        assert_ok(fr_end_frame(r.renderer));
        if (!draw->saves)
            continue;
        assert_ok(fr_read_texels(r.renderer, &target->color, 0, 0, pictures->color, sizeof pictures->color));
        assert_ok(fr_read_texels(r.renderer, &target->depth, 0, 0, pictures->depth, sizeof pictures->depth));
        pictures++;
    }
    for (size_t i = 0; i < COUNT(targets); i++) {
        fr_image_destroy(r.device, &targets[i].color);
        fr_image_destroy(r.device, &targets[i].depth);
    }
    fr_shader_destroy(writing);
    fr_shader_destroy(testing);
    close_rig(&r);
}
