// Walk down the avenue and collect the gems: game [CHARACTER.gltf]
// The arrow keys or W A S D walk and turn, and Shift runs. A click picks. F12 writes game.png, and Esc
// leaves.
#include "avenue.h"
#include "robot.h"
#include "sunlit.h"

#include <frusta/effects/bloom.h>

#include <ctype.h>

enum { ACTORS = 5, GEMS = 6 }; // the first actor is the player
static const double HEIGHT_OF_ACTORS = 1.7, WALKING_SPEED = 2, CIRCLE_RADIUS = 1.2;

typedef struct actor {
    fr_node_id root;
    fr_vec3 place;
    double heading; // about y; 0 faces +z
    double pace;    // 0 at rest, and 1 at a walk
    double seconds_walked;
} actor;

// Each has a material of its own, which goes with it.
typedef struct gem {
    fr_node_id node; // 0 while there is none
    fr_material_id material;
    fr_vec3 place;
} gem;

typedef struct game {
    fr_scene *scene;
    fr_mat4 fit;        // stands the character on the floor at its height
    fr_clip idle, walk; // with a weight of 1, or 0 where the character has no such animation
    actor actors[ACTORS];
    fr_mesh_id gem_mesh;
    gem gems[GEMS];
    int gems_made, score;
    double seconds, next_gem_at;
    fr_camera camera;
    char picked[64];
} game;

static fr_vec3 ahead_of(const actor *a) {
    return fr_v3(sin(a->heading), 0, cos(a->heading));
}

// The first animation that has the word in its name, in any case.
static fr_clip find_clip(const fr_scene *character, const char *word) {
    for (size_t i = 0; i < fr_scene_describe(character).animation_count; i++) {
        char name[128];
        snprintf(name, sizeof name, "%s", fr_scene_animation(character, i).name);
        for (char *letter = name; *letter; letter++)
            *letter = (char)tolower((unsigned char)*letter);
        if (strstr(name, word))
            return (fr_clip){.animation = i, .weight = 1, .loops = true};
    }
    return (fr_clip){0};
}

static void add_actors(game *g, const fr_scene *character) {
    const fr_box bounds = fr_scene_describe(character).bounds;
    const fr_vec3 middle = fr_box_center(bounds), size = fr_sub(bounds.max, bounds.min);
    const double scale = HEIGHT_OF_ACTORS / fmax(size.y, fmax(size.x, size.z));
    g->fit = fr_mat4_mul(fr_scaling(fr_v3(scale, scale, scale)),
                         fr_translation(fr_v3(-middle.x, -bounds.min.y, -middle.z)));
    g->idle = find_clip(character, "idle");
    g->walk = find_clip(character, "walk");
    if (g->walk.weight == 0)
        g->walk = find_clip(character, "");

    const fr_node_id world = {0};
    g->actors[0] =
        (actor){.root = fr_scene_add_model(g->scene, character, world), .place = {0, 0, 4}, .heading = FR_PI};
    for (int i = 1; i < ACTORS; i++)
        g->actors[i] = (actor){
            .root = fr_scene_add_instance(g->scene, g->actors[0].root, world),
            .place = {i % 2 ? CIRCLE_RADIUS : -CIRCLE_RADIUS, 0, 2 - 4.0 * i},
            .heading = i % 2 ? FR_PI : 0,
            .seconds_walked = 0.3 * i,
        };
}

// The ray passes over all heads and gems, and so meets only pillars.
static bool is_blocked(const game *g, const actor *a, double direction) {
    const fr_ray ray = {.origin = fr_add(a->place, fr_v3(0, 2, 0)),
                        .direction = fr_mul(ahead_of(a), direction)};
    fr_hit hit;
    return fr_scene_raycast(g->scene, ray, 0, &hit) && hit.distance < 0.5;
}

// The pace follows what is wanted with a delay, and so fades the one animation into the other.
static void move(game *g, actor *a, double wanted_pace, double turn, double dt) {
    a->pace += (wanted_pace - a->pace) * fmin(8 * dt, 1);
    a->heading += turn * dt;
    a->seconds_walked += a->pace * dt;
    if (!is_blocked(g, a, copysign(1, a->pace)))
        a->place = fr_step(a->place, ahead_of(a), WALKING_SPEED * a->pace * dt);
}

static void pose(const game *g, const actor *a) {
    fr_clip clips[] = {g->walk, g->idle};
    const double walking = fmin(fabs(a->pace), 1);
    clips[0].seconds = a->seconds_walked;
    clips[0].weight *= walking;
    clips[1].seconds = g->seconds;
    clips[1].weight *= 1 - walking;
    fr_scene_play(g->scene, a->root, clips, g->walk.weight > 0 ? 2 : 0);
    fr_scene_set_transform(
        g->scene, a->root,
        fr_mat4_mul(fr_translation(a->place), fr_mat4_mul(fr_rotation_y(a->heading), g->fit)));
}

static double held(const fr_window *window, int arrow, int letter) {
    return fr_window_key_is_down(window, arrow) || fr_window_key_is_down(window, letter);
}

// All move before any is posed, so that the rays share one update of the scene.
static void move_actors(game *g, const fr_window *window, double dt) {
    const double hurry = fr_window_key_is_down(window, FR_KEY_SHIFT) ? 2 : 1;
    move(g, &g->actors[0], hurry * (held(window, FR_KEY_UP, 'W') - held(window, FR_KEY_DOWN, 'S')),
         2.5 * (held(window, FR_KEY_LEFT, 'A') - held(window, FR_KEY_RIGHT, 'D')), dt);
    for (int i = 1; i < ACTORS; i++) { // in circles, with a rest now and then
        const double pace = sin(0.6 * g->seconds + i) > -0.6 ? 0.5 : 0;
        move(g, &g->actors[i], pace, WALKING_SPEED * g->actors[i].pace / CIRCLE_RADIUS, dt);
    }
    for (int i = 0; i < ACTORS; i++)
        pose(g, &g->actors[i]);
}

static gem add_gem(game *g) {
    const int number = g->gems_made++;
    fr_material glowing = fr_make_material((fr_color){0.3f, 0.3f, 0.3f, 1}, 1, 0.2f);
    glowing.emissive[number % 3] = 2.5f;
    glowing.emissive[(number + 1) % 3] = 0.2f;
    gem made = {
        .material = fr_scene_add_material(g->scene, &glowing),
        .place = {1.4 * sin(2.4 * number), 1, 1 - fmod(3.7 * number, 26)},
    };
    made.node = fr_scene_add_node(
        g->scene, &(fr_node){.name = "a gem", .mesh = g->gem_mesh, .material = made.material});
    return made;
}

static void tend_gems(game *g) {
    for (gem *it = g->gems; it < g->gems + GEMS; it++) {
        if (!it->node.id && g->seconds >= g->next_gem_at) {
            *it = add_gem(g);
            g->next_gem_at += g->gems_made < GEMS ? 0 : 2;
        }
        if (!it->node.id)
            continue;
        fr_scene_set_transform(g->scene, it->node,
                               fr_mat4_mul(fr_translation(it->place), fr_rotation_y(2 * g->seconds)));
        if (fr_length(fr_sub(it->place, g->actors[0].place)) < 1.2) {
            fr_scene_remove_node(g->scene, it->node);
            fr_scene_remove_material(g->scene, it->material);
            *it = (gem){0};
            g->next_gem_at = g->seconds + 2;
            printf("gems: %d\n", ++g->score);
        }
    }
}

// The eye lags behind its place over the player's shoulder.
static fr_view chase(game *g, fr_rect rect, double dt) {
    const actor *player = &g->actors[0];
    const fr_vec3 behind = fr_add(fr_step(player->place, ahead_of(player), -4), fr_v3(0, 3.2, 0));
    g->camera.eye = g->seconds > 0 ? fr_lerp(g->camera.eye, behind, fmin(5 * dt, 1)) : behind;
    g->camera.target = fr_add(player->place, fr_v3(0, 1.5, 0));
    g->camera.up = fr_v3(0, 1, 0);
    g->camera.volume = fr_perspective(55 * FR_DEGREE, (double)rect.width / rect.height, 0.2, 150);
    return fr_make_view(&g->camera, (fr_convention){.reversed_z = true}, rect);
}

// A ray meets a part of an actor, whose root lies above it.
static void pick(game *g, fr_ray ray) {
    fr_hit hit;
    const bool found = fr_scene_raycast(g->scene, ray, 0, &hit);
    snprintf(g->picked, sizeof g->picked, "%s", found ? fr_scene_node(g->scene, hit.node)->name : "the sky");
    for (fr_node_id id = hit.node; id.id; id = fr_scene_node(g->scene, id)->parent)
        for (int i = 0; i < ACTORS; i++)
            if (id.id == g->actors[i].root.id)
                snprintf(g->picked, sizeof g->picked, "actor %d", i);
    printf("picked: %s\n", g->picked);
}

static game start_game(const char *character_file) {
    game g = {.scene = make_avenue(), .picked = "nothing"};
    fr_scene *character = NULL;
    if (character_file)
        check(fr_scene_load(character_file, NULL, &character));
    else
        character = make_robot();
    add_actors(&g, character);
    fr_scene_destroy(character);
    g.gem_mesh = fr_scene_add_lathe(g.scene, (double[]){0, -0.25, 0.17, 0, 0, 0.25}, 3, 5);
    check(fr_scene_update(g.scene));
    return g;
}

typedef struct screen {
    fr_window *window;
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_gpu_scene *gpu_scene;
    sunlit day;
    fr_bloom bloom;
} screen;

static void open_screen(screen *s, const fr_scene *scene) {
    check(fr_window_create("Frusta game", 800, 450, &s->window));
    const fr_device_desc desc = {
        .surface = fr_window_surface(s->window),
        .validate = getenv("VALIDATE") != NULL,
        .log = {.write = print_line},
    };
    check(fr_device_create(&desc, &s->device));
    check(fr_renderer_create(s->device, &s->renderer));
    check(fr_target_create(s->renderer, &(fr_target_desc){.width = 800, .height = 450}, &s->target));
    check(fr_gpu_scene_create(s->renderer, scene, &s->gpu_scene));
    open_sunlit(s->renderer, fr_v3(-0.6, 0.6, 0.3), &s->day);
}

static void draw(screen *s, const game *g, const fr_view *view) {
    const fr_lighting lighting = daylight(&s->day);
    char status[128];
    snprintf(status, sizeof status, "gems: %d   picked: %s", g->score, g->picked);
    check(fr_target_change(s->target,
                           &(fr_target_desc){.width = view->rect.width, .height = view->rect.height}));
    fr_begin_frame(s->renderer);
    fr_begin_look(s->renderer, s->day.look, s->target, s->gpu_scene, view, &lighting);
    const fr_look_images images = fr_finish_light(s->renderer, s->day.look);
    fr_replace_light(s->renderer, s->day.look, fr_draw_bloom(s->renderer, &s->bloom, images.light));
    fr_end_look(s->renderer, s->day.look);
    fr_draw_text(s->renderer, 12, 10, 18, (fr_color){0.05f, 0.05f, 0.15f, 1}, status);
    fr_end_pass(s->renderer);
    check(fr_present_frame(s->renderer, s->target, NULL));
}

static void close_screen(screen *s) {
    fr_bloom_destroy(s->device, &s->bloom);
    close_sunlit(s->device, &s->day);
    fr_gpu_scene_destroy(s->gpu_scene);
    fr_target_destroy(s->target);
    fr_renderer_destroy(s->renderer);
    check(fr_device_destroy(s->device));
    fr_window_destroy(s->window);
}

// They are about the picture that is on the screen. False to leave.
static bool take_events(const screen *s, game *g, fr_rect rect) {
    for (fr_event event; fr_window_next_event(s->window, &event);) {
        if (event.kind == FR_EVENT_PRESS)
            pick(g, fr_pixel_ray(&g->camera, rect, event.x, event.y));
        if (event.key == FR_KEY_F12)
            check(fr_save_png(s->target, "game.png"));
        if (event.key == FR_KEY_ESCAPE)
            return false;
    }
    fflush(stdout);
    return true;
}

int main(int argc, char **argv) {
    game g = start_game(argc > 1 ? argv[1] : NULL);
    screen s = {0};
    open_screen(&s, g.scene);
    double before = fr_seconds();
    for (bool goes_on = true; goes_on;) {
        const fr_rect rect = fr_window_rect(s.window);
        const double now = fr_seconds(), dt = fmin(now - before, 0.1); // no leap after a stall
        before = now;
        if (rect.width > 0) {
            move_actors(&g, s.window, dt);
            tend_gems(&g);
            const fr_view view = chase(&g, rect, dt);
            draw(&s, &g, &view);
            g.seconds += dt;
        }
        const double wait = rect.width > 0 ? 0 : INFINITY; // while it is minimised
        goes_on = fr_window_wait(s.window, wait) && take_events(&s, &g, rect);
    }
    close_screen(&s);
    fr_scene_destroy(g.scene);
}
