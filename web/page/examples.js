// States to start from.

/** @type {Record<string, Record<string, string>>} */
export const EXAMPLES = {
  "GLM in Vulkan": {
    paste: "mat4x4((1.357995, 0.000000, 0.000000, 0.000000),\n(0.000000, 2.414214, 0.000000, 0.000000),\n" +
      "(0.000000, 0.000000, -1.002002, -1.000000),\n(0.000000, 0.000000, -0.200200, 0.000000))",
  },
  "Z-fighting": { near: "0.001", far: "10000", stretch: "on" },
  "Half of reversed-Z": {
    paste: "1.357995  0         0   0\n0        -2.414214  0   0\n0         0         0   0.1\n0         0        -1   0",
  },
  "Degrees for radians": {
    paste: "[[-0.087817, 0, 0, 0],\n [0, -0.156120, 0, 0],\n [0, 0, -1.002002, -0.200200],\n [0, 0, -1, 0]]",
    api: "opengl",
  },
  "OpenCV's K": { paste: "[[910.5, 0, 652.3],\n [0, 910.5, 348.9],\n [0, 0, 1]]", size: "1280x720", as: "three" },
  "Start afresh": {},
};
