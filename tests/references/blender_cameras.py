"""Prints Blender's camera for record.py, as a JSON object on one line. It runs inside Blender."""
import json

import bpy
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Vector

SIZE = [900, 600]
POINT = [1, 0.75, -0.5]

scene = bpy.context.scene
scene.render.resolution_x, scene.render.resolution_y = SIZE
camera = scene.camera
camera.data.shift_x, camera.data.shift_y = 0.05, -0.03
bpy.context.view_layer.update()
place = world_to_camera_view(scene, camera, Vector(POINT))
projection = camera.calc_matrix_camera(bpy.context.evaluated_depsgraph_get(), x=SIZE[0], y=SIZE[1])
print(json.dumps({
    "tool": "blender", "version": bpy.app.version_string, "size": SIZE, "point": POINT,
    "pose": repr(camera.matrix_world), "projection": repr(projection),
    "pixel": [place.x * SIZE[0], place.y * SIZE[1]],
}))
