// Puts a job and its shader together from the program's answers.
#include "trial.h"

#include "support/program.h"

enum { SOUP_VERTICES = 3 * SOUP_TRIANGLES, SKY_VERTICES = 36, SCREEN_VERTICES = 3 };

bool has_option(const trial *t, const char *name) {
    return strstr(t->options, name);
}

const char *arguments_for(const trial *t, const setting *s) {
    return format("%s %s --api %s %s", pose_arguments(s), window_arguments(s), t->on->name, t->options);
}

typedef struct shader_source {
    char chars[1 << 15];
    size_t length;
} shader_source;

static void add(shader_source *shader, const char *text, size_t length) {
    expect(shader->length + length < sizeof shader->chars, "the shader is too long");
    memcpy(shader->chars + shader->length, text, length);
    shader->length += length;
    shader->chars[shader->length] = 0;
}

static void add_output(shader_source *shader, const char *command) {
    const char *printed = succeed(command)->out;
    add(shader, printed, strlen(printed));
}

static void add_probes(shader_source *shader, const trial *t) {
    const bool logarithmic = has_option(t, "--log-depth");
    const char *lens = isinf(t->camera.z_far) ? ", u.zNear" : ", u.zNear, u.zFar";
    const char *const changes[][2] = {{"$LENS", logarithmic ? ", u.zFar" : lens},
                                      {"$LOG_FAR", logarithmic ? ", u.zFar" : ""},
                                      {"//log", logarithmic ? "" : "//"}};
    const char *text = succeed(format("cat '%s/tests/apis/probes.%s'", SOURCE_FOLDER, t->on->language))->out;
    while (*text) {
        size_t i = 0;
        while (i < COUNT(changes) && strncmp(text, changes[i][0], strlen(changes[i][0])) != 0)
            i++;
        if (i < COUNT(changes)) {
            add(shader, changes[i][1], strlen(changes[i][1]));
            text += strlen(changes[i][0]);
        } else {
            add(shader, text++, 1);
        }
    }
}

static void make_shader(shader_source *shader, const trial *t) {
    static const char *const names[PROBES] = {"PASTED", "BY_COLUMNS", "BY_ROWS", "READ_DEPTH",
                                              "SHADOW", "SKY",        "PLANES",  "CUBE",
                                              "SCENE",  "FROM_LIGHT", "FACE"};
    const char *language = t->on->language;
    const char *declaration = strcmp(language, "wgsl") == 0 ? "const" : "const int";
    shader->length = 0;
    for (int i = 0; i < PROBES; i++) {
        const char *line = format("%s%s %s = %d;\n", strcmp(language, "hlsl") == 0 ? "static " : "",
                                  declaration, names[i], i);
        add(shader, line, strlen(line));
    }
    add_output(shader, format("frusta matrix %s --format %s", arguments_for(t, &t->camera), language));
    // A bias is no option of the recipes. It comes last.
    const char *bias = strstr(t->options, "--depth-bias");
    const int length = bias ? (int)(bias - t->options) : (int)strlen(t->options);
    add_output(shader,
               format("for name in $(frusta recipe list | cut -d' ' -f1); do "
                      "frusta recipe $name --near %g --far %g %s --api %s %.*s --format %s || exit; done",
                      t->camera.z_near, t->camera.z_far, window_arguments(&t->camera), t->on->name, length,
                      t->options, language));
    add_probes(shader, t);
}

static fr_mat4 matrix_at(const json_t *answer, const char *key) {
    fr_mat4 m;
    for (int i = 0; i < 16; i++)
        m.m[i % 4][i / 4] = json_number_value(
            json_array_get(json_array_get(json_at(answer, key), (size_t)i / 4), (size_t)i % 4));
    return m;
}

// A draw of the triangles, with the matrices and the state that the program gives.
static job_draw draw_for(const trial *t, const char *arguments) {
    static const char *const viewport_keys[] = {"x", "y", "width", "height", "min_depth", "max_depth"};
    const json_t *answer = run_json(format("frusta matrix %s", arguments));
    const fr_mat4 view = matrix_at(answer, "view"), projection = matrix_at(answer, "projection");
    job_draw draw = {
        .vertex_count = SOUP_VERTICES,
        .clears = true,
        .greater = strcmp(string_at(answer, "depth_compare"), "greater") == 0,
        .writes_depth = true,
        .culls_back = true,
        .clockwise = strcmp(string_at(answer, "front_face"), "clockwise") == 0,
        .clamps_depth = json_is_true(json_at(answer, "depth_clamp")),
        .bias_constant = (int32_t)number_at(answer, "depth_bias/constant"),
        .bias_slope = (float)number_at(answer, "depth_bias/slope"),
        .clear_depth = (float)number_at(answer, "clear_depth"),
        .values = {.z_near = (float)number_at(answer, "near"),
                   .z_far = (float)number_at(answer, "far"),
                   .probe = SCENE},
    };
    for (int i = 0; i < 6; i++)
        draw.viewport[i] = (float)number_at(answer, format("native_viewport/%s", viewport_keys[i]));
    // Logarithmic depth is undone in eye space.
    fr_mat4 inverse;
    assert_ok(
        fr_mat4_inverse(has_option(t, "--log-depth") ? projection : fr_mat4_mul(projection, view), &inverse));
    fr_mat4_to_floats(view, draw.values.view);
    fr_mat4_to_floats(projection, draw.values.projection);
    fr_mat4_to_floats(fr_mat4_mul(projection, view), draw.values.view_projection);
    fr_mat4_to_floats(inverse, draw.values.inverse_view_projection);
    fr_mat4_to_floats(fr_mat4_transpose(view), draw.values.view_by_rows);
    fr_mat4_to_floats(fr_mat4_transpose(projection), draw.values.projection_by_rows);
    return draw;
}

static job_draw *push(job *work, job_draw draw, probe what, int target) {
    expect(work->draw_count < JOB_DRAWS, "too many draws");
    draw.values.probe = (int32_t)what;
    draw.target = target;
    draw.saves = target == TO_PICTURE && what != SCENE;
    work->draws[work->draw_count] = draw;
    return &work->draws[work->draw_count++];
}

static void add_vertices(job *work, const setting *s) {
    static const float quad[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    static const float screen[SCREEN_VERTICES][3] = {{-1, -1, 0.5f}, {3, -1, 0.5f}, {-1, 3, 0.5f}};
    memcpy(work->vertices, s->corners, sizeof s->corners);
    for (int i = 0; i < SKY_VERTICES; i++) {
        float *corner = work->vertices[SOUP_VERTICES + i];
        const int axis = i / 12;
        corner[axis] = i / 6 % 2 ? 1 : -1;
        corner[(axis + 1) % 3] = quad[i % 6][0];
        corner[(axis + 2) % 3] = quad[i % 6][1];
    }
    memcpy(work->vertices[SOUP_VERTICES + SKY_VERTICES], screen, sizeof screen);
}

// The recipes' comments give state too, so the draws take it from there.
static void push_sky(job *work, job_draw scene, const char *shader) {
    push(work, scene, SCENE, TO_PICTURE);
    job_draw *sky = push(work, scene, SKY, TO_PICTURE);
    sky->first_vertex = SOUP_VERTICES;
    sky->vertex_count = SKY_VERTICES;
    sky->clears = sky->writes_depth = sky->culls_back = false;
    sky->bias_constant = 0;
    sky->bias_slope = 0;
    sky->or_equal = true;
    sky->greater = strstr(strstr(shader, "// skybox"), "greater-or-equal") != NULL;
}

static void push_cube(job *work, const trial *t, job_draw scene, const char *shader) {
    job_draw face = draw_for(t, format("--fov 90 --size %dx%d --near 0.05 --far 50 --api %s %s", FACE_SIZE,
                                       FACE_SIZE, t->on->name, t->options));
    face.clockwise ^= strstr(shader, "In a right-handed world these views mirror") != NULL;
    const float eye[] = {(float)t->cube_eye.x, (float)t->cube_eye.y, (float)t->cube_eye.z};
    memcpy(face.values.eye, eye, sizeof eye);
    for (face.values.face = 0; face.values.face < 6; face.values.face++)
        push(work, face, FACE, TO_FIRST_FACE + face.values.face);
    job_draw *screen = push(work, scene, CUBE, TO_PICTURE);
    screen->first_vertex = SOUP_VERTICES + SKY_VERTICES;
    screen->vertex_count = SCREEN_VERTICES;
    screen->culls_back = false;
}

void run_trial(trial *t) {
    static shader_source shader;
    static job work;
    make_shader(&shader, t);
    const char *map_size = format("--size %dx%d", MAP_WIDTH, MAP_HEIGHT);
    const job_draw map = draw_for(t, format("%s %s", arguments_for(t, &t->camera), map_size));
    job_draw scene = draw_for(t, arguments_for(t, &t->camera));
    memcpy(scene.values.light, draw_for(t, arguments_for(t, &t->light)).values.view_projection,
           sizeof scene.values.light);
    scene.values.bias = 0.002f;
    job_draw shadow_map = map;
    shadow_map.values = scene.values;
    shadow_map.culls_back = false;

    work = (job){.greater = strstr(shader.chars, "sampler compares with greater-or-equal") != NULL,
                 .clip_control = has_option(t, "--clip-control")};
    add_vertices(&work, &t->camera);
    push(&work, scene, PASTED, TO_PICTURE);
    push(&work, scene, BY_COLUMNS, TO_PICTURE);
    push(&work, scene, BY_ROWS, TO_PICTURE);
    push(&work, map, SCENE, TO_MAP);
    push(&work, scene, READ_DEPTH, TO_PICTURE);
    push(&work, shadow_map, FROM_LIGHT, TO_MAP);
    push(&work, scene, SHADOW, TO_PICTURE);
    push_sky(&work, scene, shader.chars);
    push(&work, scene, PLANES, TO_PICTURE)->culls_back = false;
    push_cube(&work, t, scene, shader.chars);
    t->on->run(&work, shader.chars, t->pictures);
}
