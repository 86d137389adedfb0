// Carries out a job of job.h on WebGPU, through Dawn: node webgpu.mjs JOB SHADER PICTURES
import { Buffer } from 'node:buffer';
import { readFileSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { create, globals } from 'webgpu';

const { GPUBufferUsage, GPUMapMode, GPUShaderStage, GPUTextureUsage } = globals;
const [jobPath, shaderPath, picturesPath] = process.argv.slice(2);
const [TO_PICTURE, TO_MAP, TO_FIRST_FACE] = [0, 1, 2];
const [VERTEX_BYTES, VALUE_BYTES] = [128 * 12, 7 * 64 + 32];

function readJob(bytes) {
    let at = 0;
    const take = (size) => bytes.subarray(at, (at += size));
    const ints = (names) => Object.fromEntries(names.map((name) => [name, take(4).readInt32LE()]));
    const float = () => take(4).readFloatLE();
    const job = { ...ints(['drawCount', 'greater', 'clipControl']), vertices: take(VERTEX_BYTES) };
    job.draws = Array.from({ length: job.drawCount }, () => ({
        ...ints(['target', 'firstVertex', 'vertexCount', 'clears', 'saves', 'greater', 'orEqual', 'writesDepth',
            'cullsBack', 'clockwise', 'clampsDepth', 'biasConstant']),
        biasSlope: float(),
        clearDepth: float(),
        viewport: Array.from({ length: 6 }, float),
        values: take(VALUE_BYTES),
    }));
    return job;
}

const job = readJob(readFileSync(jobPath));
globalThis.gpu = create(['backend=vulkan']); // Dawn stops when this is collected
const adapter = await globalThis.gpu.requestAdapter();
const device = await adapter.requestDevice({ requiredFeatures: ['depth-clip-control'] });
device.pushErrorScope('validation');

function makeBuffer(bytes, usage) {
    const buffer = device.createBuffer({ size: bytes.length, usage: usage | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(buffer, 0, bytes);
    return buffer;
}

function makeAttachments(width, height, faces) {
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC;
    return {
        color: device.createTexture({ size: [width, height, faces], format: 'rgba32float', usage }),
        depth: device.createTexture({ size: [width, height], format: 'depth32float', usage }),
    };
}

const targets = [makeAttachments(320, 240, 1), makeAttachments(960, 720, 1), makeAttachments(256, 256, 6)];
const unused = makeAttachments(1, 1, 6); // is bound while the map and the cube are drawn
const vertices = makeBuffer(job.vertices, GPUBufferUsage.VERTEX);
const module = device.createShaderModule({ code: readFileSync(shaderPath, 'utf8') });
const groupLayout = device.createBindGroupLayout({
    entries: [
        { buffer: {} },
        { texture: { sampleType: 'depth' } },
        { texture: { sampleType: 'unfilterable-float', viewDimension: 'cube' } },
        { sampler: { type: 'non-filtering' } },
        { sampler: { type: 'comparison' } },
    ].map((entry, binding) => ({ binding, visibility: GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT, ...entry })),
});
const layout = device.createPipelineLayout({ bindGroupLayouts: [groupLayout] });

function makePipeline(draw) {
    return device.createRenderPipeline({
        layout,
        vertex: {
            module,
            buffers: [{ arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x3' }] }],
        },
        fragment: { module, targets: [{ format: 'rgba32float' }] },
        primitive: {
            frontFace: draw.clockwise ? 'cw' : 'ccw',
            cullMode: draw.cullsBack ? 'back' : 'none',
            unclippedDepth: Boolean(draw.clampsDepth),
        },
        depthStencil: {
            format: 'depth32float',
            depthWriteEnabled: Boolean(draw.writesDepth),
            depthCompare: (draw.greater ? 'greater' : 'less') + (draw.orEqual ? '-equal' : ''),
            depthBias: draw.biasConstant,
            depthBiasSlopeScale: draw.biasSlope,
        },
    });
}

function makeGroup(draw) {
    const reads = draw.target === TO_PICTURE;
    const resources = [
        { buffer: makeBuffer(draw.values, GPUBufferUsage.UNIFORM) },
        (reads ? targets[TO_MAP] : unused).depth.createView(),
        (reads ? targets[TO_FIRST_FACE] : unused).color.createView({ dimension: 'cube' }),
        device.createSampler(),
        device.createSampler({ compare: job.greater ? 'greater-equal' : 'less-equal' }),
    ];
    return device.createBindGroup({
        layout: groupLayout,
        entries: resources.map((resource, binding) => ({ binding, resource })),
    });
}

async function read(texture, texelSize) {
    const bytesPerRow = texture.width * texelSize;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ size: bytesPerRow * texture.height, usage });
    const commands = device.createCommandEncoder();
    commands.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [texture.width, texture.height]);
    device.queue.submit([commands.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    return new Uint8Array(buffer.getMappedRange()).slice();
}

const pictures = [];
for (const draw of job.draws) {
    const face = Math.max(draw.target - TO_FIRST_FACE, 0);
    const target = targets[draw.target - face];
    const loadOp = draw.clears ? 'clear' : 'load';
    const commands = device.createCommandEncoder();
    const pass = commands.beginRenderPass({
        colorAttachments: [{
            view: target.color.createView({ dimension: '2d', baseArrayLayer: face, arrayLayerCount: 1 }),
            loadOp,
            storeOp: 'store',
        }],
        depthStencilAttachment: {
            view: target.depth.createView(),
            depthClearValue: draw.clearDepth,
            depthLoadOp: loadOp,
            depthStoreOp: 'store',
        },
    });
    pass.setPipeline(makePipeline(draw));
    pass.setViewport(...draw.viewport);
    pass.setBindGroup(0, makeGroup(draw));
    pass.setVertexBuffer(0, vertices);
    pass.draw(draw.vertexCount, 1, draw.firstVertex);
    pass.end();
    device.queue.submit([commands.finish()]);
    if (draw.saves) {
        pictures.push(await read(target.color, 16), await read(target.depth, 4));
    }
}
const error = await device.popErrorScope();
if (error) {
    throw new Error(error.message);
}
writeFileSync(picturesPath, Buffer.concat(pictures));
device.destroy();
process.exit(0); // Dawn would keep the process alive
