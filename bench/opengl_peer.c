// opengl_peer TRIANGLES EYE TARGET [--tune-heap] prints the median frame time, in ms, of plain OpenGL on
// OSMesa: buffer objects, one light, both sides, 1280x720, 45°.
#define GL_GLEXT_PROTOTYPES
#include "knot.h"
#include "median.h"

#include <frusta/system.h>

#include <GL/glu.h>
#include <GL/osmesa.h>

enum { WIDTH = 1280, HEIGHT = 720, WARM_UP = 2, FRAMES = 30 };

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
    if (argc > 4) // as the program does, so that the drawing is all that differs
        fr_tune_heap(SIZE_MAX);
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
    if (argc < 4 || !context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, WIDTH, HEIGHT)) {
        fputs("usage: opengl_peer TRIANGLES X,Y,Z X,Y,Z, with OSMesa installed\n", stderr);
        return 2;
    }
    knot k = make_knot(strtod(argv[1], NULL));
    const fr_vec3 eye = parse_vector(argv[2]), target = parse_vector(argv[3]);
    upload(GL_ARRAY_BUFFER, k.positions, 12 * (size_t)k.vertex_count);
    glVertexPointer(3, GL_FLOAT, 0, NULL);
    upload(GL_ARRAY_BUFFER, k.normals, 12 * (size_t)k.vertex_count);
    glNormalPointer(GL_FLOAT, 0, NULL);
    upload(GL_ELEMENT_ARRAY_BUFFER, k.indices, 12 * (size_t)k.triangle_count);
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
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glDrawElements(GL_TRIANGLES, 3 * (GLsizei)k.triangle_count, GL_UNSIGNED_INT, NULL);
        glFinish();
        times[i] = 1000 * (fr_seconds() - start);
    }
    size_t lit = 0;
    for (size_t i = 0; i < sizeof pixels; i += 4)
        lit += pixels[i] > 0;
    printf("%.2f ms, %.0f%% of the picture covered\n", median(times + WARM_UP, FRAMES),
           100.0 * (double)lit / (WIDTH * HEIGHT));
    free_knot(&k);
    OSMesaDestroyContext(context);
    return lit == 0;
}
