// Prints the cameras of three.js and Babylon.js for record.py, one JSON object on each line.
import * as BABYLON from "@babylonjs/core/index.js";
import * as THREE from "three";

const size = [800, 500], point = [1, 0.75, -0.5];
const list = (numbers) => JSON.stringify(Array.from(numbers));

const three = new THREE.PerspectiveCamera(50, size[0] / size[1], 0.1, 200);
three.position.set(3, 2, 5);
three.lookAt(0.5, 0, -1);
three.updateMatrixWorld();
const ndc = new THREE.Vector3(...point).project(three);
console.log(JSON.stringify({
  tool: "three", version: `r${THREE.REVISION}`, size, point,
  pose: list(three.matrixWorld.elements), projection: list(three.projectionMatrix.elements),
  pixel: [(ndc.x + 1) / 2 * size[0], (1 - ndc.y) / 2 * size[1]], // the inverse of what its Raycaster takes
}));

BABYLON.Logger.LogLevels = BABYLON.Logger.NoneLogLevel;
const scene = new BABYLON.Scene(new BABYLON.NullEngine({ renderWidth: size[0], renderHeight: size[1] }));
const babylon = new BABYLON.FreeCamera("camera", new BABYLON.Vector3(3, 2, 5), scene);
babylon.setTarget(new BABYLON.Vector3(0.5, 0, -1));
const view = babylon.getViewMatrix(true), projection = babylon.getProjectionMatrix(true);
const pixel = BABYLON.Vector3.Project(new BABYLON.Vector3(...point), BABYLON.Matrix.Identity(),
  view.multiply(projection), new BABYLON.Viewport(0, 0, ...size));
console.log(JSON.stringify({
  tool: "babylon", version: BABYLON.Engine.Version, size, point,
  "view-matrix": list(view.m), projection: list(projection.m), pixel: [pixel.x, pixel.y],
}));
