// Runs the lab's WebAssembly module, and gives it the little of WASI that it needs: three streams.

/** @typedef {{status: number, out: string, errors: string}} Outcome */
/** @typedef {(words: string[], input?: string) => Outcome} Lab What `frusta WORDS < INPUT` does. */
/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {() => void} _initialize
 * @property {(size: number) => number} malloc
 * @property {(address: number) => void} free
 * @property {(address: number, size: number) => number} run_command
 */

const NOT_SUPPORTED = 58; // one of WASI's error numbers

/**
 * @param {string} base64
 * @returns {Promise<Lab>}
 */
export async function openLab(base64) {
  const module = await WebAssembly.compile(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
  let unread = new Uint8Array();
  /** @type {Record<number, string>} */
  let written = {};
  const decoders = [new TextDecoder(), new TextDecoder()];

  /**
   * WASI reads and writes through a list of buffers, and stores how many bytes went.
   * @param {(stream: number, buffer: Uint8Array) => number} move
   * @returns {(stream: number, list: number, count: number, result: number) => number}
   */
  const throughBuffers = (move) => (stream, list, count, result) => {
    const memory = new DataView(lab.memory.buffer);
    let total = 0;
    for (let at = list; at < list + 8 * count; at += 8)
      total += move(stream, new Uint8Array(memory.buffer, memory.getUint32(at, true), memory.getUint32(at + 4, true)));
    memory.setUint32(result, total, true);
    return 0;
  };

  /** @type {Record<string, WebAssembly.ModuleImports>} */
  const imports = { env: {}, wasi_snapshot_preview1: {} };
  for (const { module: from, name } of WebAssembly.Module.imports(module))
    imports[from][name] = () => {
      if (from === "env") throw new Error(`${name} is not in the page`); // see web/lab/unreached.txt
      return NOT_SUPPORTED;
    };
  imports.wasi_snapshot_preview1.fd_write = throughBuffers((stream, buffer) => {
    written[stream] += decoders[stream - 1].decode(buffer, { stream: true });
    return buffer.length;
  });
  imports.wasi_snapshot_preview1.fd_read = throughBuffers((_stream, buffer) => {
    const part = unread.subarray(0, buffer.length);
    buffer.set(part);
    unread = unread.subarray(part.length);
    return part.length;
  });

  const lab = /** @type {Exports} */ ((await WebAssembly.instantiate(module, imports)).exports);
  lab._initialize();

  return (words, input = "") => {
    const encoder = new TextEncoder();
    // A zero byte parts the words, so none may be within one.
    const bytes = encoder.encode(["frusta", ...words].map((word) => word.replaceAll("\0", " ") + "\0").join(""));
    unread = encoder.encode(input);
    written = { 1: "", 2: "" };
    const address = lab.malloc(bytes.length);
    new Uint8Array(lab.memory.buffer).set(bytes, address);
    const status = lab.run_command(address, bytes.length);
    lab.free(address);
    return { status, out: written[1], errors: written[2] };
  };
}
