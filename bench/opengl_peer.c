// opengl_peer MODEL EYE TARGET prints the median frame time, in ms, of plain OpenGL on OSMesa for the model's
// first mesh: buffer objects, one light, both sides, 1280x720, 45°.
#define GL_GLEXT_PROTOTYPES
#include "median.h"

#include <frusta/scene.h>
#include <frusta/system.h>

#include <GL/glu.h>
#include <GL/osmesa.h>

enum { WIDTH = 1280, HEIGHT = 720, WARM_UP = 2, FRAMES = 20 };

static fr_vec3 parse_vector(char *text) {
    double x = strtod(text, &text), y = strtod(text + 1, &text);
    return fr_v3(x, y, strtod(text + 1, NULL));
}

static void upload(GLenum target, const void *data, size_t size) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
}

int main(int argc, char **argv) {
    static GLubyte pixels[WIDTH * HEIGHT * 4];
    fr_tune_heap(SIZE_MAX); // as the program does, so that the drawing is all that differs
    fr_scene *scene;
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
    if (argc < 4 || fr_scene_load(argv[1], NULL, &scene).code != FR_OK || !context ||
        !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, WIDTH, HEIGHT)) {
        fputs("usage: opengl_peer MODEL X,Y,Z X,Y,Z, with OSMesa installed\n", stderr);
        return 2;
    }
    const fr_mesh mesh = fr_scene_mesh(scene, (fr_mesh_id){1});
    const fr_vec3 eye = parse_vector(argv[2]), target = parse_vector(argv[3]);
    upload(GL_ARRAY_BUFFER, mesh.positions, 12 * (size_t)mesh.vertex_count);
    glVertexPointer(3, GL_FLOAT, 0, NULL);
    upload(GL_ARRAY_BUFFER, mesh.normals, 12 * (size_t)mesh.vertex_count);
    glNormalPointer(GL_FLOAT, 0, NULL);
    upload(GL_ELEMENT_ARRAY_BUFFER, mesh.indices, 4 * (size_t)mesh.index_count);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glMatrixMode(GL_PROJECTION);
    gluPerspective(45, (double)WIDTH / HEIGHT, 0.05, 30);
    glMatrixMode(GL_MODELVIEW);

    double times[WARM_UP + FRAMES];
    for (int i = 0; i < WARM_UP + FRAMES; i++) {
        const double start = fr_seconds();
        glLoadIdentity();
        gluLookAt(eye.x + 1e-4 * i, eye.y, eye.z, target.x, target.y, target.z, 0, 1, 0);
        glTranslated(mesh.origin.x, mesh.origin.y, mesh.origin.z);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glDrawElements(GL_TRIANGLES, (GLsizei)mesh.index_count, GL_UNSIGNED_INT, NULL);
        glFinish();
        times[i] = 1000 * (fr_seconds() - start);
    }
    size_t lit = 0;
    for (size_t i = 0; i < sizeof pixels; i += 4)
        lit += pixels[i] > 0;
    printf("%.2f ms, %.0f%% of the picture covered\n", median(times + WARM_UP, FRAMES),
           100.0 * (double)lit / (WIDTH * HEIGHT));
    fr_scene_destroy(scene);
    OSMesaDestroyContext(context);
    return lit == 0;
}
