// Draws the scene with WebGL 2, whose clip space has y up and z in -w..w, unless EXT_clip_control makes that 0..w.

/** @import { Drawer } from "./picture.js" */

const VERTEX_SHADER = `#version 300 es
uniform mat4 projection;
uniform float ySign, zShare, wShare;
layout(location = 0) in vec3 eye;
layout(location = 1) in vec3 color;
out vec3 paint;
void main() {
    vec4 clip = projection * vec4(eye, 1);
    gl_Position = vec4(clip.x, ySign * clip.y, zShare * clip.z + wShare * clip.w, clip.w);
    paint = color;
}`;
const FRAGMENT_SHADER = `#version 300 es
precision mediump float;
in vec3 paint;
out vec4 result;
void main() { result = vec4(paint, 1); }`;

/**
 * @typedef {object} ClipControl
 * @property {(origin: number, depth: number) => void} clipControlEXT
 * @property {number} LOWER_LEFT_EXT
 * @property {number} NEGATIVE_ONE_TO_ONE_EXT
 * @property {number} ZERO_TO_ONE_EXT
 */

/** @param {WebGL2RenderingContext} gl */
function useProgram(gl) {
  const program = gl.createProgram();
  for (const { stage, source } of [{ stage: gl.VERTEX_SHADER, source: VERTEX_SHADER }, { stage: gl.FRAGMENT_SHADER, source: FRAGMENT_SHADER }]) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  return program;
}

/** @returns {Promise<Drawer | undefined>} */
export async function openWebGl() {
  const gl = document.createElement("canvas").getContext("webgl2");
  if (!gl) return undefined;
  const clipControl = /** @type {ClipControl | null} */ (gl.getExtension("EXT_clip_control"));
  const program = useProgram(gl);
  const color = gl.createRenderbuffer(), depth = gl.createRenderbuffer();
  const formats = { d32f: gl.DEPTH_COMPONENT32F, d24: gl.DEPTH_COMPONENT24, d16: gl.DEPTH_COMPONENT16 };
  const comparisons = { less: gl.LESS, greater: gl.GREATER, always: gl.ALWAYS };
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  for (const location of [0, 1]) {
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 24, 12 * location);
  }
  gl.enable(gl.DEPTH_TEST);

  return async (state, vertices, width, height) => {
    const attachments = [[color, gl.RGBA8, gl.COLOR_ATTACHMENT0], [depth, formats[state.format], gl.DEPTH_ATTACHMENT]];
    for (const [buffer, format, place] of /** @type {[WebGLRenderbuffer, number, number][]} */ (attachments)) {
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, width, height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, place, gl.RENDERBUFFER, buffer);
    }
    const remaps = !state.minus_one_to_one && !clipControl;
    clipControl?.clipControlEXT(clipControl.LOWER_LEFT_EXT,
      state.minus_one_to_one ? clipControl.NEGATIVE_ONE_TO_ONE_EXT : clipControl.ZERO_TO_ONE_EXT);
    // readPixels gives the lowest row first, so the picture is drawn upside down, which reverses the winding too.
    const values = { ySign: state.y_down ? 1 : -1, zShare: remaps ? 2 : 1, wShare: remaps ? -1 : 0 };
    gl.frontFace(state.clockwise_front ? gl.CCW : gl.CW);
    for (const [name, value] of Object.entries(values)) gl.uniform1f(gl.getUniformLocation(program, name), value);
    gl.uniformMatrix4fv(gl.getUniformLocation(program, "projection"), false, state.projection);
    if (state.culls) gl.enable(gl.CULL_FACE);
    else gl.disable(gl.CULL_FACE);
    gl.depthFunc(comparisons[state.compare]);
    gl.viewport(0, 0, width, height);
    gl.clearDepth(state.clear_depth);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STREAM_DRAW);
    gl.drawArrays(gl.TRIANGLES, 0, vertices.length / 6);

    const pixels = new Uint8ClampedArray(4 * width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    if (gl.getError() !== gl.NO_ERROR) throw new Error("WebGL 2 could not draw");
    const caveat = remaps ? "It has no EXT_clip_control here, so z passes through -1..1, and reversed-Z gains nothing." : "";
    return { pixels, api: "WebGL 2", caveat };
  };
}
