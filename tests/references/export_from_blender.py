"""Makes one scene in Blender, and exports it in each format into the folder exporters, beside this file.

Run it as: blender --background --factory-startup --python export_from_blender.py
The scene has plain colours, a metal, a texture, a normal map, a hidden object, a part that turns, a part that morphs,
and a skinned part whose mesh is not at its skeleton's origin.
"""
import math
import os
import shutil
import tempfile
from typing import Any, Callable

import bpy

FOLDER = tempfile.mkdtemp()  # FBX stores whole paths, which should say nothing of the checkout
Color = tuple[float, float, float]


def make_image(name: str, texel: Callable[[int, int], Color]) -> Any:
    image = bpy.data.images.new(name, 8, 8)
    image.pixels = [value for y in range(8) for x in range(8) for value in (*texel(x, y), 1)]
    image.filepath_raw = os.path.join(FOLDER, name + ".png")
    image.file_format = "PNG"
    image.save()
    return image


def paint(name: str, color: Color, metallic: float = 0, roughness: float = 0.5) -> Any:
    """Gives the newest object a material, and returns its tree of nodes."""
    material = bpy.data.materials.new(name)
    material.use_nodes = True
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value = (*color, 1)
    inputs["Metallic"].default_value = metallic
    inputs["Roughness"].default_value = roughness
    bpy.context.object.name = name
    bpy.context.object.data.materials.append(material)
    return material.node_tree


def add_map(tree: Any, image: Any) -> Any:
    node = tree.nodes.new("ShaderNodeTexImage")
    node.image = image
    return node.outputs["Color"]


def add_boards() -> None:
    bpy.ops.mesh.primitive_plane_add(size=1.6, location=(-1, 1, 1), rotation=(1.3, 0, 0))
    tree = paint("textured", (0.8, 0.8, 0.8))
    chequers = make_image("chequers", lambda x, y: (0.1, 0.6, y / 8) if (x // 4 + y // 4) % 2 else (0.9, 0.9, 0.2))
    tree.links.new(add_map(tree, chequers), tree.nodes["Principled BSDF"].inputs["Base Color"])

    bpy.ops.mesh.primitive_plane_add(size=1.6, location=(1, 1, 1), rotation=(1.3, 0, 0))
    tree = paint("bumped", (0.5, 0.5, 0.5))
    tilts = make_image("tilts", lambda x, y: (0.8 if x < 4 else 0.2, 0.75 if y < 4 else 0.25, 0.81))
    tilts.colorspace_settings.name = "Non-Color"
    normal_map = tree.nodes.new("ShaderNodeNormalMap")
    tree.links.new(add_map(tree, tilts), normal_map.inputs["Color"])
    tree.links.new(normal_map.outputs["Normal"], tree.nodes["Principled BSDF"].inputs["Normal"])


def animate(owner: Any, path: str, first: Any, last: Any) -> None:
    for frame, value in ((0, first), (12, last)):
        setattr(owner, path, value)
        owner.keyframe_insert(path, frame=frame)


def add_solids() -> None:
    bpy.ops.mesh.primitive_cube_add(size=0.8, location=(-1.5, -0.6, 0.4))
    paint("orange", (0.9, 0.25, 0.02), roughness=0.7)
    animate(bpy.context.object, "rotation_euler", (0, 0, 0), (0, 0.3, 0.8))

    bpy.ops.mesh.primitive_ico_sphere_add(subdivisions=2, radius=0.45, location=(-0.3, -0.7, 0.45))
    bpy.ops.object.shade_smooth()
    paint("gold", (1, 0.7, 0.3), metallic=1, roughness=0.3)

    bpy.ops.mesh.primitive_cube_add(size=0.5, location=(0.7, -0.9, 0.25))
    paint("morphing", (0.1, 0.5, 0.1))
    bpy.context.object.shape_key_add(name="Basis")
    taller = bpy.context.object.shape_key_add(name="taller")
    for point in taller.data:
        point.co.z += 0.6 if point.co.z > 0 else 0
    animate(taller, "value", 0, 1)

    bpy.ops.mesh.primitive_cube_add(size=1, location=(0, -1.8, 1))
    paint("hidden", (1, 0, 1))
    bpy.context.object.hide_viewport = bpy.context.object.hide_render = True


def add_skinned_bar() -> None:
    bpy.ops.object.armature_add(location=(2.2, -0.5, 0), enter_editmode=True)
    skeleton = bpy.context.object
    upper = skeleton.data.edit_bones.new("Upper")
    upper.head, upper.tail, upper.parent = (0, 0, 1), (0, 0, 2), skeleton.data.edit_bones[0]
    bpy.ops.object.mode_set(mode="OBJECT")
    bone = skeleton.pose.bones["Upper"]
    animate(bone, "rotation_quaternion", (1, 0, 0, 0), (math.cos(0.5), 0, 0, math.sin(0.5)))

    bpy.ops.mesh.primitive_cube_add(size=2, location=(0, 0, 1), scale=(0.2, 0.2, 1))
    paint("skinned", (0.05, 0.15, 0.8))
    bar = bpy.context.object
    bar.parent = skeleton
    for name, is_upper in (("Bone", False), ("Upper", True)):
        ends = [vertex.index for vertex in bar.data.vertices if (vertex.co.z > 0) == is_upper]
        bar.vertex_groups.new(name=name).add(ends, 1, "REPLACE")
    bar.modifiers.new("skin", "ARMATURE").object = skeleton


def export() -> None:
    def path(name: str) -> str:
        return os.path.join(FOLDER, name)

    bpy.ops.export_scene.gltf(filepath=path("scene.glb"), use_visible=True, export_nla_strips=False)
    for name, up, forward in (("y_up.fbx", "Y", "-Z"), ("z_up.fbx", "Z", "Y")):
        bpy.ops.export_scene.fbx(filepath=path(name), axis_up=up, axis_forward=forward, path_mode="STRIP",
                                 bake_anim_use_all_actions=False, bake_anim_use_nla_strips=False)
    bpy.data.objects.remove(bpy.data.objects["hidden"])  # the other two formats cannot say that it is
    bpy.ops.wm.obj_export(filepath=path("scene.obj"), path_mode="STRIP", export_pbr_extensions=False)
    bpy.ops.wm.collada_export(filepath=path("scene.dae"), use_texture_copies=False)


def main() -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.frame_start, bpy.context.scene.frame_end = 0, 12
    add_boards()
    add_solids()
    add_skinned_bar()
    bpy.context.scene.frame_set(0)
    export()
    shutil.copytree(FOLDER, os.path.join(os.path.dirname(os.path.abspath(__file__)), "exporters"), dirs_exist_ok=True)
    shutil.rmtree(FOLDER)


main()
