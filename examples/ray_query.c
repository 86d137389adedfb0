// Exact shadows from a point light: each fragment casts a ray at the lamp. A second pass casts one through
// each pixel, and compares where it ends with the rasteriser's depth. Writes ray_query.png.
#include "avenue.h"

enum { MOST_MESHES = 8, MOST_NODES = 64 };

typedef struct ray_scene {
    fr_acceleration meshes[MOST_MESHES], world;
} ray_scene;

static void build_ray_scene(const offscreen *o, ray_scene *rays) {
    const fr_scene_info info = fr_scene_describe(o->scene);
    for (uint32_t i = 0; i < info.meshes; i++) {
        const fr_mesh mesh = fr_scene_mesh(o->scene, (fr_mesh_id){i + 1});
        const fr_acceleration_desc triangles = {
            .positions = mesh.positions,
            .vertex_count = mesh.vertex_count,
            .indices = mesh.indices,
            .index_count = mesh.index_count,
        };
        check(fr_acceleration_create(o->device, &triangles, &rays->meshes[i]));
    }
    fr_acceleration_instance instances[MOST_NODES];
    for (uint32_t i = 0; i < info.nodes; i++) {
        const fr_node_id id = {i + 1};
        instances[i] = (fr_acceleration_instance){
            .of = &rays->meshes[fr_scene_node(o->scene, id)->mesh.id - 1],
            .transform = fr_scene_node_to_world(o->scene, id),
        };
    }
    const fr_acceleration_desc placed = {.instances = instances, .instance_count = (uint32_t)info.nodes};
    check(fr_acceleration_create(o->device, &placed, &rays->world));
}

// As rays.glsl takes them.
static void bind_rays(fr_renderer *renderer, const fr_view *view, const ray_scene *rays) {
    struct {
        float eye_to_world[16], lamp[3];
    } values = {.lamp = {0, 2.4f, -2}};
    fr_mat4 to_world;
    check(fr_mat4_inverse(view->view, &to_world));
    fr_mat4_to_floats(to_world, values.eye_to_world);
    fr_bind_values(renderer, "Rays", &values, sizeof values);
    fr_bind_acceleration(renderer, "world", &rays->world);
}

int main(int argc, char **argv) {
    (void)argc;
    offscreen o = open_offscreen(
        make_avenue(), (fr_target_desc){.width = WIDTH, .height = HEIGHT, .samples = 1, .keep_depth = true});
    const fr_view view = avenue_view(convention_from(argv));
    ray_scene rays = {0};
    build_ray_scene(&o, &rays);
    fr_shader *lit = load_shader(&o, (fr_shader_desc){.fragment = "ray_shadows.frag", .for_meshes = true});
    fr_shader *compare = load_shader(&o, (fr_shader_desc){.fragment = "ray_depth.frag"});
    fr_image errors = make_attachment(&o, "errors of depth", VK_FORMAT_R32_SFLOAT);

    fr_begin_frame(o.renderer);
    bind_rays(o.renderer, &view, &rays);
    const fr_pass pass = fr_target_pass(o.target, (fr_color){0.03f, 0.04f, 0.08f, 1}, view.state.clear_depth);
    fr_begin_pass_with(o.renderer, &pass);
    fr_begin_view(o.renderer, &view);
    fr_draw_scene_with(o.renderer, o.gpu_scene, &(fr_scene_drawing){.shader = lit});
    fr_end_pass(o.renderer);

    fr_begin_pass_with(o.renderer, &(fr_pass){.colors = {{.image = &errors}}});
    fr_begin_view(o.renderer, &view);
    fr_bind_image(o.renderer, "sceneDepth", fr_target_depth(o.target), NULL);
    fr_draw_fullscreen(o.renderer, compare);
    fr_end_pass(o.renderer);
    check(fr_end_frame(o.renderer));
    check(fr_save_png(o.target, "ray_query.png"));

    static float error[WIDTH * HEIGHT];
    check(fr_read_texels(o.renderer, &errors, 0, 0, error, sizeof error));
    int agreeing = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        agreeing += error[i] < 1e-3f;
    printf("%.2f%% of pixels have the rays' depth, within a thousandth\n",
           100.0 * agreeing / (WIDTH * HEIGHT));

    fr_image_destroy(o.device, &errors);
    fr_shader_destroy(lit);
    fr_shader_destroy(compare);
    fr_acceleration_destroy(o.device, &rays.world);
    for (int i = 0; i < MOST_MESHES; i++)
        fr_acceleration_destroy(o.device, &rays.meshes[i]);
    close_offscreen(&o);
}
