// Carries out a job on OpenGL 4.5, through OSMesa.
#include "apis.h"
#include "support/testing.h"

#include <GL/osmesa.h>

// OSMesa exports only the older functions.
#define GL(NAME, Name) ((PFNGL##NAME##PROC)(void (*)(void))OSMesaGetProcAddress("gl" #Name))

static void add_stage(GLuint program, GLenum kind, const char *stage, const char *shader) {
    const char *parts[] = {"#version 450\n#define BINDING(n) binding = n\n", stage, shader};
    const GLuint compiled = GL(CREATESHADER, CreateShader)(kind);
    char log[2048] = "";
    GL(SHADERSOURCE, ShaderSource)(compiled, 3, parts, NULL);
    GL(COMPILESHADER, CompileShader)(compiled);
    GL(GETSHADERINFOLOG, GetShaderInfoLog)(compiled, sizeof log, NULL, log);
    expect(!*log, "%s", log);
    GL(ATTACHSHADER, AttachShader)(program, compiled);
}

static GLuint make_texture(GLenum kind, GLenum format, int width, int height) {
    GLuint texture;
    GL(CREATETEXTURES, CreateTextures)(kind, 1, &texture);
    GL(TEXTURESTORAGE2D, TextureStorage2D)(texture, 1, format, width, height);
    return texture;
}

static void bind_sampler(GLuint unit, GLenum comparison) {
    GLuint sampler;
    GL(CREATESAMPLERS, CreateSamplers)(1, &sampler);
    GL(SAMPLERPARAMETERI, SamplerParameteri)(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    GL(SAMPLERPARAMETERI, SamplerParameteri)(sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    if (comparison) {
        GL(SAMPLERPARAMETERI, SamplerParameteri)(sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        GL(SAMPLERPARAMETERI, SamplerParameteri)(sampler, GL_TEXTURE_COMPARE_FUNC, (GLint)comparison);
    }
    GL(BINDSAMPLER, BindSampler)(unit, sampler);
}

static void set_up(const job *work, const char *shader) {
    const GLuint program = GL(CREATEPROGRAM, CreateProgram)();
    add_stage(program, GL_VERTEX_SHADER, "#define VERTEX\n", shader);
    add_stage(program, GL_FRAGMENT_SHADER, "#define FRAGMENT\n", shader);
    GL(LINKPROGRAM, LinkProgram)(program);
    GL(USEPROGRAM, UseProgram)(program);

    GLuint vertex_array, buffers[2], framebuffer;
    GL(CREATEVERTEXARRAYS, CreateVertexArrays)(1, &vertex_array);
    GL(BINDVERTEXARRAY, BindVertexArray)(vertex_array);
    GL(CREATEBUFFERS, CreateBuffers)(2, buffers);
    GL(BINDBUFFER, BindBuffer)(GL_ARRAY_BUFFER, buffers[0]);
    GL(BUFFERDATA, BufferData)(GL_ARRAY_BUFFER, sizeof work->vertices, work->vertices, GL_STATIC_DRAW);
    GL(VERTEXATTRIBPOINTER, VertexAttribPointer)(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    GL(ENABLEVERTEXATTRIBARRAY, EnableVertexAttribArray)(0);
    GL(BINDBUFFERBASE, BindBufferBase)(GL_UNIFORM_BUFFER, 0, buffers[1]);
    GL(CREATEFRAMEBUFFERS, CreateFramebuffers)(1, &framebuffer);
    GL(BINDFRAMEBUFFER, BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    bind_sampler(1, 0);
    bind_sampler(2, work->greater ? GL_GEQUAL : GL_LEQUAL);
    bind_sampler(3, 0);
    if (work->clip_control)
        GL(CLIPCONTROL, ClipControl)(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
}

static void set_state(const job_draw *draw) {
    static const GLenum comparisons[2][2] = {{GL_LESS, GL_LEQUAL}, {GL_GREATER, GL_GEQUAL}};
    const float *viewport = draw->viewport;
    glViewport((int)viewport[0], (int)viewport[1], (int)viewport[2], (int)viewport[3]);
    glDepthRange(viewport[4], viewport[5]);
    glDepthFunc(comparisons[draw->greater][draw->or_equal]);
    glDepthMask(draw->writes_depth ? GL_TRUE : GL_FALSE);
    glFrontFace(draw->clockwise ? GL_CW : GL_CCW);
    (draw->culls_back ? glEnable : glDisable)(GL_CULL_FACE);
    (draw->clamps_depth ? glEnable : glDisable)(GL_DEPTH_CLAMP);
    glPolygonOffset(draw->bias_slope, (float)draw->bias_constant);
    GL(BUFFERDATA, BufferData)(GL_UNIFORM_BUFFER, sizeof draw->values, &draw->values, GL_STREAM_DRAW);
}

// OpenGL shows its first row at the bottom.
static void save(saved_picture *picture) {
    for (int row = 0; row < PICTURE_HEIGHT; row++) {
        const int y = PICTURE_HEIGHT - 1 - row, first = row * PICTURE_WIDTH;
        glReadPixels(0, y, PICTURE_WIDTH, 1, GL_RGBA, GL_FLOAT, picture->color[first]);
        glReadPixels(0, y, PICTURE_WIDTH, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &picture->depth[first]);
    }
}

void run_on_opengl(const job *work, const char *shader, saved_picture *pictures) {
    static const int wanted[] = {OSMESA_PROFILE,
                                 OSMESA_CORE_PROFILE,
                                 OSMESA_CONTEXT_MAJOR_VERSION,
                                 4,
                                 OSMESA_CONTEXT_MINOR_VERSION,
                                 5,
                                 0};
    GLubyte window[4];
    OSMesaContext context = OSMesaCreateContextAttribs(wanted, NULL);
    expect(context && OSMesaMakeCurrent(context, window, GL_UNSIGNED_BYTE, 1, 1), "OSMesa has no OpenGL 4.5");
    set_up(work, shader);
    const GLuint colors[] = {make_texture(GL_TEXTURE_2D, GL_RGBA32F, PICTURE_WIDTH, PICTURE_HEIGHT),
                             make_texture(GL_TEXTURE_2D, GL_RGBA32F, MAP_WIDTH, MAP_HEIGHT),
                             make_texture(GL_TEXTURE_CUBE_MAP, GL_RGBA32F, FACE_SIZE, FACE_SIZE)};
    const GLuint depths[] = {
        make_texture(GL_TEXTURE_2D, GL_DEPTH_COMPONENT32F, PICTURE_WIDTH, PICTURE_HEIGHT),
        make_texture(GL_TEXTURE_2D, GL_DEPTH_COMPONENT32F, MAP_WIDTH, MAP_HEIGHT),
        make_texture(GL_TEXTURE_2D, GL_DEPTH_COMPONENT32F, FACE_SIZE, FACE_SIZE)};
    for (const job_draw *draw = work->draws; draw < work->draws + work->draw_count; draw++) {
        const int face = draw->target >= TO_FIRST_FACE ? draw->target - TO_FIRST_FACE : 0;
        const int target = draw->target - face;
        const GLenum kind =
            target == TO_FIRST_FACE ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)face : GL_TEXTURE_2D;
        const GLuint read[] = {depths[TO_MAP], depths[TO_MAP], colors[TO_FIRST_FACE]};
        GL(BINDTEXTURES, BindTextures)(1, 3, target == TO_PICTURE ? read : NULL);
        GL(FRAMEBUFFERTEXTURE2D, FramebufferTexture2D)
        (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, kind, colors[target], 0);
        GL(FRAMEBUFFERTEXTURE2D, FramebufferTexture2D)
        (GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depths[target], 0);
        if (draw->clears) {
            glDepthMask(GL_TRUE);
            glClearDepth(draw->clear_depth);
            glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        }
        set_state(draw);
        glDrawArrays(GL_TRIANGLES, draw->first_vertex, draw->vertex_count);
        if (draw->saves)
            save(pictures++);
    }
    assert_int_equal(glGetError(), GL_NO_ERROR);
    OSMesaMakeCurrent(NULL, NULL, 0, 0, 0);
    OSMesaDestroyContext(context);
}
