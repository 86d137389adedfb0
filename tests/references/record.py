#!/usr/bin/python3
"""record.py NPM_FOLDER asks real tools where a point lands, and writes the files beside this one."""
import json
import math
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import open3d

Case = dict[str, Any]
HERE = Path(__file__).resolve().parent
SIZE = [640, 480]
POINT = [1, 0.75, -0.5]
K = np.array([[525.0, 0, 310.25], [0, 530, 245.5], [0, 0, 1]])
RVEC, TVEC = np.array([0.3, -0.4, 0.1]), np.array([-0.5, 0.2, 6])


def run(*command: object) -> str:
    return subprocess.run([str(part) for part in command], check=True, capture_output=True, text=True).stdout


def cases_from(*command: object) -> list[Case]:
    return [json.loads(line) for line in run(*command).splitlines() if line.startswith("{")]


def record_opencv() -> Case:
    pixel = cv2.projectPoints(np.array([POINT], float), RVEC, TVEC, K, None)[0].ravel()
    return {"tool": "opencv", "version": cv2.__version__, "size": SIZE, "point": POINT, "pixel": pixel.tolist(),
            "view-matrix": f"rvec {RVEC} tvec {TVEC}", "projection": str(K)}


def record_open3d(work: Path) -> Case:
    """Open3D says which point a pixel of a depth image is."""
    camera = open3d.camera.PinholeCameraParameters()
    camera.intrinsic = open3d.camera.PinholeCameraIntrinsic(*SIZE, K[0, 0], K[1, 1], K[0, 2], K[1, 2])
    camera.extrinsic = np.vstack([np.column_stack([cv2.Rodrigues(RVEC)[0], TVEC]), [0, 0, 0, 1]])
    depth = np.zeros(SIZE[::-1], np.float32)
    depth[100, 450] = 4
    cloud = open3d.geometry.PointCloud.create_from_depth_image(
        open3d.geometry.Image(depth), camera.intrinsic, camera.extrinsic)
    open3d.io.write_pinhole_camera_parameters(str(work / "open3d.json"), camera)
    trajectory = open3d.camera.PinholeCameraTrajectory()
    trajectory.parameters = [camera, camera]
    open3d.io.write_pinhole_camera_trajectory(str(HERE / "open3d-trajectory.json"), trajectory)
    text = json.dumps(json.loads((work / "open3d.json").read_text()))
    return {"tool": "open3d", "version": open3d.__version__, "size": SIZE, "point": cloud.points[0].tolist(),
            "pixel": [450, 100], "view-matrix": text, "projection": text}


def write_colmap_model(folder: Path, seen_at: float) -> None:
    """Both images show the point at (seen_at, 0). The second has the first one's pose and lens."""
    angle = float(np.linalg.norm(RVEC))
    pose = " ".join(map(str, [math.cos(angle / 2), *(RVEC / angle * math.sin(angle / 2)), *TVEC]))
    folder.mkdir()
    (folder / "cameras.txt").write_text(
        "1 PINHOLE 640 480 525 530 310.25 245.5\n7 OPENCV 320 240 300 300 160 120 -0.1 0.02 0.001 -0.002\n")
    (folder / "images.txt").write_text(
        f"1 {pose} 1 left/a.png\n{seen_at} 0 1\n2 {pose} 1 right/a.png\n{seen_at} 0 1 5 5 -1\n"
        "9 1 0 0 0 0 0 5 7 bent.jpg\n\n")
    (folder / "points3D.txt").write_text(f"1 {' '.join(map(str, POINT))} 0 0 0 0 1 0 2 0\n")


def colmap_error(folder: Path, seen_at: float) -> float:
    write_colmap_model(folder, seen_at)
    run("colmap", "point_filtering", "--input_path", folder, "--output_path", folder, "--min_tri_angle", 0,
        "--max_reproj_error", 1e9)
    run("colmap", "model_converter", "--input_path", folder, "--output_path", folder, "--output_type", "TXT")
    return float((folder / "points3D.txt").read_text().splitlines()[-1].split()[7])


def colmap_keypoint(work: Path) -> list[float]:
    """Where COLMAP finds a blob that is centred on the pixel in column 100 and row 60."""
    rows, columns = np.mgrid[:160, :200]
    (work / "images").mkdir()
    cv2.imwrite(str(work / "images/blob.png"), 255 * np.exp(-((columns - 100) ** 2 + (rows - 60) ** 2) / 32))
    run("colmap", "feature_extractor", "--database_path", work / "blob.db", "--image_path", work / "images",
        "--SiftExtraction.use_gpu", 0)
    data = sqlite3.connect(work / "blob.db").execute("select data from keypoints").fetchone()[0]
    return [float(value) for value in np.frombuffer(data, np.float32)[:2]]


def record_colmap(work: Path) -> Case:
    """COLMAP prints no pixel, but its distances to two known places give it."""
    first, second = colmap_error(work / "first", 0), colmap_error(work / "second", SIZE[0])
    x = (first ** 2 - second ** 2 + SIZE[0] ** 2) / (2 * SIZE[0])
    for name, kind in ("colmap-text", "TXT"), ("colmap-binary", "BIN"):
        (HERE / name).mkdir(exist_ok=True)
        run("colmap", "model_converter", "--input_path", work / "first", "--output_path", HERE / name,
            "--output_type", kind)
    images, cameras = ((HERE / "colmap-text" / name).read_text().splitlines() for name in ("images.txt", "cameras.txt"))
    return {"tool": "colmap", "version": run("colmap", "help").split()[1], "size": SIZE, "point": POINT,
            "pixel": [x, math.sqrt(first ** 2 - x ** 2)], "keypoint_of_pixel_100_60": colmap_keypoint(work),
            "view-matrix": next(line for line in images if line.startswith("1 ")),
            "projection": next(line for line in cameras if "PINHOLE" in line)}


def main(npm_folder: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        run("c++", HERE / "glm_cameras.cpp", "-o", work / "glm")
        shutil.copy(HERE / "web_cameras.mjs", work)
        (work / "node_modules").symlink_to(Path(npm_folder).resolve() / "node_modules")
        cases = cases_from(work / "glm") + cases_from("node", work / "web_cameras.mjs")
        cases += cases_from("blender", "--background", "--factory-startup", "--python", HERE / "blender_cameras.py")
        cases += [record_opencv(), record_open3d(work), record_colmap(work)]
    (HERE / "pixels.json").write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")


if __name__ == "__main__":
    main(sys.argv[1])
