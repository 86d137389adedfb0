// Carries out a job on Direct3D 11: d3d_windows.exe JOB SHADER PICTURES
#define COBJMACROS
#include "job.h"

#include <d3d11.h>
#include <d3dcompiler.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(call) check(SUCCEEDED(call), #call)

static ID3D11Device *device;
static ID3D11DeviceContext *context;

static void check(bool succeeded, const char *what) {
    if (succeeded)
        return;
    fprintf(stderr, "failed: %s\n", what);
    exit(1);
}

static size_t read_file(const char *path, void *bytes, size_t most) {
    FILE *file = fopen(path, "rb");
    check(file, path);
    const size_t size = fread(bytes, 1, most, file);
    fclose(file);
    return size;
}

static ID3DBlob *compile(const char *path, const char *entry, const char *profile) {
    static char source[1 << 15];
    const size_t size = read_file(path, source, sizeof source);
    ID3DBlob *code = NULL, *errors = NULL;
    D3DCompile(source, size, path, NULL, NULL, entry, profile, D3DCOMPILE_ENABLE_STRICTNESS, 0, &code,
               &errors);
    check(code, errors ? ID3D10Blob_GetBufferPointer(errors) : "D3DCompile");
    return code;
}

static void set_shaders(const char *path) {
    ID3DBlob *vertex = compile(path, "vertexMain", "vs_5_0"),
             *pixel = compile(path, "fragmentMain", "ps_5_0");
    const void *code = ID3D10Blob_GetBufferPointer(vertex);
    const size_t size = ID3D10Blob_GetBufferSize(vertex);
    const D3D11_INPUT_ELEMENT_DESC position = {.SemanticName = "POSITION",
                                               .Format = DXGI_FORMAT_R32G32B32_FLOAT};
    ID3D11InputLayout *layout;
    ID3D11VertexShader *vertex_shader;
    ID3D11PixelShader *pixel_shader;
    CHECK(ID3D11Device_CreateInputLayout(device, &position, 1, code, size, &layout));
    CHECK(ID3D11Device_CreateVertexShader(device, code, size, NULL, &vertex_shader));
    CHECK(ID3D11Device_CreatePixelShader(device, ID3D10Blob_GetBufferPointer(pixel),
                                         ID3D10Blob_GetBufferSize(pixel), NULL, &pixel_shader));
    ID3D11DeviceContext_IASetInputLayout(context, layout);
    ID3D11DeviceContext_IASetPrimitiveTopology(context, D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
    ID3D11DeviceContext_VSSetShader(context, vertex_shader, NULL, 0);
    ID3D11DeviceContext_PSSetShader(context, pixel_shader, NULL, 0);
}

static ID3D11Buffer *make_buffer(const void *data, UINT size, UINT use) {
    ID3D11Buffer *buffer;
    const D3D11_BUFFER_DESC desc = {.ByteWidth = size, .BindFlags = use};
    const D3D11_SUBRESOURCE_DATA content = {.pSysMem = data};
    CHECK(ID3D11Device_CreateBuffer(device, &desc, &content, &buffer));
    return buffer;
}

static void set_samplers(const job *work) {
    D3D11_SAMPLER_DESC desc = {.Filter = D3D11_FILTER_MIN_MAG_MIP_POINT,
                               .AddressU = D3D11_TEXTURE_ADDRESS_CLAMP,
                               .AddressV = D3D11_TEXTURE_ADDRESS_CLAMP,
                               .AddressW = D3D11_TEXTURE_ADDRESS_CLAMP,
                               .ComparisonFunc = work->greater ? D3D11_COMPARISON_GREATER_EQUAL
                                                               : D3D11_COMPARISON_LESS_EQUAL};
    ID3D11SamplerState *samplers[2];
    CHECK(ID3D11Device_CreateSamplerState(device, &desc, &samplers[0]));
    desc.Filter = D3D11_FILTER_COMPARISON_MIN_MAG_MIP_POINT;
    CHECK(ID3D11Device_CreateSamplerState(device, &desc, &samplers[1]));
    ID3D11DeviceContext_PSSetSamplers(context, 0, 2, samplers);
}

typedef struct attachments {
    ID3D11Texture2D *color, *depth;
    ID3D11RenderTargetView *faces[6];
    ID3D11DepthStencilView *depth_view;
} attachments;

static attachments make_attachments(UINT width, UINT height, UINT faces) {
    attachments made = {0};
    D3D11_TEXTURE2D_DESC desc = {.Width = width,
                                 .Height = height,
                                 .MipLevels = 1,
                                 .ArraySize = 1,
                                 .Format = DXGI_FORMAT_R32_TYPELESS,
                                 .SampleDesc = {.Count = 1},
                                 .BindFlags = D3D11_BIND_DEPTH_STENCIL | D3D11_BIND_SHADER_RESOURCE};
    const D3D11_DEPTH_STENCIL_VIEW_DESC as_depth = {.Format = DXGI_FORMAT_D32_FLOAT,
                                                    .ViewDimension = D3D11_DSV_DIMENSION_TEXTURE2D};
    CHECK(ID3D11Device_CreateTexture2D(device, &desc, NULL, &made.depth));
    CHECK(ID3D11Device_CreateDepthStencilView(device, (ID3D11Resource *)made.depth, &as_depth,
                                              &made.depth_view));
    desc.ArraySize = faces;
    desc.Format = DXGI_FORMAT_R32G32B32A32_FLOAT;
    desc.BindFlags = D3D11_BIND_RENDER_TARGET | D3D11_BIND_SHADER_RESOURCE;
    desc.MiscFlags = faces == 6 ? D3D11_RESOURCE_MISC_TEXTURECUBE : 0;
    CHECK(ID3D11Device_CreateTexture2D(device, &desc, NULL, &made.color));
    for (UINT i = 0; i < faces; i++) {
        const D3D11_RENDER_TARGET_VIEW_DESC face = {.Format = desc.Format,
                                                    .ViewDimension = D3D11_RTV_DIMENSION_TEXTURE2DARRAY,
                                                    .Texture2DArray = {.FirstArraySlice = i, .ArraySize = 1}};
        CHECK(ID3D11Device_CreateRenderTargetView(device, (ID3D11Resource *)made.color,
                                                  faces == 6 ? &face : NULL, &made.faces[i]));
    }
    return made;
}

static void set_state(const job_draw *draw) {
    static const D3D11_COMPARISON_FUNC comparisons[2][2] = {
        {D3D11_COMPARISON_LESS, D3D11_COMPARISON_LESS_EQUAL},
        {D3D11_COMPARISON_GREATER, D3D11_COMPARISON_GREATER_EQUAL}};
    const float *v = draw->viewport;
    const D3D11_VIEWPORT viewport = {.TopLeftX = v[0],
                                     .TopLeftY = v[1],
                                     .Width = v[2],
                                     .Height = v[3],
                                     .MinDepth = v[4],
                                     .MaxDepth = v[5]};
    const D3D11_RASTERIZER_DESC raster = {.FillMode = D3D11_FILL_SOLID,
                                          .CullMode = draw->culls_back ? D3D11_CULL_BACK : D3D11_CULL_NONE,
                                          .FrontCounterClockwise = !draw->clockwise,
                                          .DepthBias = draw->bias_constant,
                                          .SlopeScaledDepthBias = draw->bias_slope,
                                          .DepthClipEnable = !draw->clamps_depth};
    const D3D11_DEPTH_STENCIL_DESC depth = {
        .DepthEnable = TRUE,
        .DepthWriteMask = draw->writes_depth ? D3D11_DEPTH_WRITE_MASK_ALL : D3D11_DEPTH_WRITE_MASK_ZERO,
        .DepthFunc = comparisons[draw->greater][draw->or_equal]};
    ID3D11RasterizerState *raster_state;
    ID3D11DepthStencilState *depth_state;
    ID3D11Buffer *values = make_buffer(&draw->values, sizeof draw->values, D3D11_BIND_CONSTANT_BUFFER);
    CHECK(ID3D11Device_CreateRasterizerState(device, &raster, &raster_state));
    CHECK(ID3D11Device_CreateDepthStencilState(device, &depth, &depth_state));
    ID3D11DeviceContext_RSSetViewports(context, 1, &viewport);
    ID3D11DeviceContext_RSSetState(context, raster_state);
    ID3D11DeviceContext_OMSetDepthStencilState(context, depth_state, 0);
    ID3D11DeviceContext_VSSetConstantBuffers(context, 0, 1, &values);
    ID3D11DeviceContext_PSSetConstantBuffers(context, 0, 1, &values);
}

static void save(ID3D11Texture2D *texture, size_t texel_size, FILE *file) {
    D3D11_TEXTURE2D_DESC desc;
    ID3D11Texture2D_GetDesc(texture, &desc);
    desc.Usage = D3D11_USAGE_STAGING;
    desc.BindFlags = 0;
    desc.CPUAccessFlags = D3D11_CPU_ACCESS_READ;
    ID3D11Texture2D *copy;
    D3D11_MAPPED_SUBRESOURCE mapped;
    CHECK(ID3D11Device_CreateTexture2D(device, &desc, NULL, &copy));
    ID3D11DeviceContext_CopyResource(context, (ID3D11Resource *)copy, (ID3D11Resource *)texture);
    CHECK(ID3D11DeviceContext_Map(context, (ID3D11Resource *)copy, 0, D3D11_MAP_READ, 0, &mapped));
    for (size_t row = 0; row < desc.Height; row++)
        fwrite((const char *)mapped.pData + row * mapped.RowPitch, texel_size, desc.Width, file);
    ID3D11DeviceContext_Unmap(context, (ID3D11Resource *)copy, 0);
}

// What is made here lasts until the process ends.
int main(int argc, char **argv) {
    static job work;
    check(argc == 4 && read_file(argv[1], &work, sizeof work) == sizeof work, "reading the job");
    const D3D_FEATURE_LEVEL level = D3D_FEATURE_LEVEL_11_0;
    CHECK(D3D11CreateDevice(NULL, D3D_DRIVER_TYPE_HARDWARE, NULL, 0, &level, 1, D3D11_SDK_VERSION, &device,
                            NULL, &context));
    set_shaders(argv[2]);
    set_samplers(&work);
    ID3D11Buffer *vertices = make_buffer(work.vertices, sizeof work.vertices, D3D11_BIND_VERTEX_BUFFER);
    const UINT stride = sizeof *work.vertices, offset = 0;
    ID3D11DeviceContext_IASetVertexBuffers(context, 0, 1, &vertices, &stride, &offset);

    const attachments targets[] = {[TO_PICTURE] = make_attachments(PICTURE_WIDTH, PICTURE_HEIGHT, 1),
                                   [TO_MAP] = make_attachments(MAP_WIDTH, MAP_HEIGHT, 1),
                                   [TO_FIRST_FACE] = make_attachments(FACE_SIZE, FACE_SIZE, 6)};
    const D3D11_SHADER_RESOURCE_VIEW_DESC as_float = {.Format = DXGI_FORMAT_R32_FLOAT,
                                                      .ViewDimension = D3D11_SRV_DIMENSION_TEXTURE2D,
                                                      .Texture2D = {.MipLevels = 1}};
    const D3D11_SHADER_RESOURCE_VIEW_DESC as_cube = {.Format = DXGI_FORMAT_R32G32B32A32_FLOAT,
                                                     .ViewDimension = D3D11_SRV_DIMENSION_TEXTURECUBE,
                                                     .TextureCube = {.MipLevels = 1}};
    ID3D11ShaderResourceView *read[2], *none[2] = {NULL, NULL};
    CHECK(ID3D11Device_CreateShaderResourceView(device, (ID3D11Resource *)targets[TO_MAP].depth, &as_float,
                                                &read[0]));
    CHECK(ID3D11Device_CreateShaderResourceView(device, (ID3D11Resource *)targets[TO_FIRST_FACE].color,
                                                &as_cube, &read[1]));

    FILE *pictures = fopen(argv[3], "wb");
    check(pictures, argv[3]);
    for (const job_draw *draw = work.draws; draw < work.draws + work.draw_count; draw++) {
        const int face = draw->target >= TO_FIRST_FACE ? draw->target - TO_FIRST_FACE : 0;
        const attachments *target = &targets[draw->target - face];
        ID3D11DeviceContext_PSSetShaderResources(context, 0, 2, none);
        ID3D11DeviceContext_OMSetRenderTargets(context, 1, &target->faces[face], target->depth_view);
        if (draw->target == TO_PICTURE)
            ID3D11DeviceContext_PSSetShaderResources(context, 0, 2, read);
        if (draw->clears) {
            static const float nothing[4] = {0};
            ID3D11DeviceContext_ClearRenderTargetView(context, target->faces[face], nothing);
            ID3D11DeviceContext_ClearDepthStencilView(context, target->depth_view, D3D11_CLEAR_DEPTH,
                                                      draw->clear_depth, 0);
        }
        set_state(draw);
        ID3D11DeviceContext_Draw(context, (UINT)draw->vertex_count, (UINT)draw->first_vertex);
        if (draw->saves) {
            save(target->color, 4 * sizeof(float), pictures);
            save(target->depth, sizeof(float), pictures);
        }
    }
    return fclose(pictures) != 0;
}
