"""Drives Radiance and Ladybug. Nothing here uses Sunclad, not even to read the weather or to place the sun."""

import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pyradiance

# Ladybug looks for Radiance as it is imported, so the search paths come first.
_RADIANCE = Path(pyradiance.__file__).parent
os.environ["BINPATH"] = str(_RADIANCE / "bin")
os.environ["PATH"] = os.pathsep.join([os.environ["BINPATH"], os.environ["PATH"]])
os.environ["RAYPATH"] = os.pathsep.join([".", str(_RADIANCE / "lib")])

from ladybug.location import Location  # noqa: E402
from ladybug.wea import Wea  # noqa: E402
from ladybug_geometry.geometry3d import Mesh3D, Point3D, Vector3D  # noqa: E402
from ladybug_radiance.intersection import sky_intersection_matrix  # noqa: E402
from ladybug_radiance.skymatrix import SkyMatrix  # noqa: E402

SUN_WIDTH_DEG = 0.533
SKY_SPLIT = 2  # Reinhart's subdivision
SKY_BINS = 578  # the ground and 577 patches
BOUNCES = 6


@dataclass(frozen=True)
class Year:
    site: dict
    middles: pd.DatetimeIndex
    dni: np.ndarray
    dhi: np.ndarray


def read_year(path):
    """An EPW or TMY3 file."""
    if path.suffix.lower() == ".epw":
        with path.open(encoding="latin-1") as text:
            rows, site = pvlib.iotools.read_epw(text)
    else:
        rows, site = pvlib.iotools.read_tmy3(path)
    middles = pd.date_range("2021-01-01 00:30", periods=8760, freq="h", tz=rows.index.tz)
    return Year(site, middles, rows.dni.to_numpy(float), rows.dhi.to_numpy(float))


def _wea(year):
    site = year.site
    place = Location(
        latitude=site["latitude"], longitude=site["longitude"], time_zone=site["TZ"], elevation=site["altitude"]
    )
    return Wea.from_annual_values(place, year.dni.tolist(), year.dhi.tolist())


def _output(command, given):
    done = subprocess.run(command.split(), input=given, capture_output=True)
    if done.returncode:
        raise RuntimeError(f"{command}: {done.stderr.decode()}")
    return done.stdout


def _one_channel(floats, rows):
    return np.frombuffer(floats, np.float32)[::3].reshape(rows, -1).astype(float)


def _primitive(modifier, kind, name, *numbers):
    return f"{modifier} {kind} {name} 0 0 {len(numbers)} {' '.join(f'{number:.10g}' for number in numbers)}\n"


def _matt(name, reflectance):
    return _primitive("void", "plastic", name, *[reflectance] * 3, 0, 0)


def _patches_kwh(year):
    """The year's radiance of each sky bin, from the sky alone and from the sun alone."""
    with tempfile.TemporaryDirectory() as folder:
        wea = Path(_wea(year).write(f"{folder}/year.wea")).read_bytes()
    for only in ("-s", "-d"):  # last on the line, as -d works by undoing -c
        hourly = _output(f"gendaymtx -m {SKY_SPLIT} -O1 -c 1 1 1 -g 0 0 0 -h -of {only}", wea)
        yield _one_channel(hourly, SKY_BINS).sum(axis=1) / 1000


def _suns(year):
    """A light for each sunny hour, as bright as that hour's kWh/m2."""
    sun = pvlib.solarposition.get_solarposition(
        year.middles, *map(year.site.get, ("latitude", "longitude", "altitude"))
    )
    height, bearing = np.radians(sun[["apparent_elevation", "azimuth"]].to_numpy().T)
    towards = np.column_stack([np.cos(height) * np.sin(bearing), np.cos(height) * np.cos(bearing), np.sin(height)])
    radiance = year.dni / 1000 / (4 * np.pi * np.sin(np.radians(SUN_WIDTH_DEG / 4)) ** 2)
    return "".join(
        _primitive("void", "light", f"hour{hour}", *[radiance[hour]] * 3)
        + _primitive(f"hour{hour}", "source", f"sun{hour}", *towards[hour], SUN_WIDTH_DEG)
        for hour in np.flatnonzero((height > 0) & (radiance > 0))
    )


def _traced(program, scene, points, normals):
    """A row of irradiances for each sensor."""
    sensors = "".join(" ".join(map(str, row)) + "\n" for row in np.hstack([points, normals]).tolist())
    with tempfile.TemporaryDirectory() as folder:
        octree = Path(folder, "scene.oct")
        octree.write_bytes(_output("oconv -w -f -r 32768 -", scene.encode()))
        floats = _output(f"{program} -I -faf -h -w -n {os.cpu_count()} {octree}", sensors.encode())
    return _one_channel(floats, len(points))


def radiance(points, normals, triangles, year, albedo, reflectance, rays=20_000):
    """(sun, sky, reflected) in kWh/m2, with each hour's own sun, Perez's all-weather sky and level ground at z = 0."""
    model = "".join(_primitive("surface", "polygon", f"face{n}", *face.ravel()) for n, face in enumerate(triangles))
    outdoors = (
        _primitive("ground", "ring", "disc", 0, 0, 0, 0, 0, 1, 0, 3000)
        + _primitive("void", "glow", "dome", 1, 1, 1, 0)
        + _primitive("dome", "source", "above", 0, 0, 1, 180)
    )

    def share_of_each_bin(bounces, albedo, reflectance):
        bins = f"-e MF:{SKY_SPLIT} -f reinhart.cal -b rbin -bn Nrbins -m dome"
        scene = _matt("surface", reflectance) + _matt("ground", albedo) + model + outdoors
        return _traced(f"rcontrib -ab {1 + bounces} -ad {rays} -lw {0.1 / rays} {bins}", scene, points, normals)

    sun = _traced("rtrace -ab 0 -dt 0 -dc 1 -dj 0 -dr 0", _matt("surface", 0) + model + _suns(year), points, normals)
    sky_bins, sun_bins = _patches_kwh(year)
    straight = share_of_each_bin(0, 0, 0)
    bounced = share_of_each_bin(BOUNCES, albedo, reflectance) - straight
    return sun[:, 0], straight @ sky_bins, bounced @ (sky_bins + sun_bins)


class _SkyMatrix(SkyMatrix):
    def compute_sky(self):
        # gendaymtx warns of hundreds of bright dawns, and Ladybug lets it print them.
        kept = os.dup(2)
        with tempfile.TemporaryFile() as warnings:
            os.dup2(warnings.fileno(), 2)
            try:
                super().compute_sky()
            finally:
                os.dup2(kept, 2)
                os.close(kept)

    def _parse_mtx_data(self, data_str, *arguments):
        # Ladybug takes gendaymtx's header for 7 lines. Newer ones write 8, which would shift every patch by one.
        header, body = data_str.split(b"\n\n", 1)
        return super()._parse_mtx_data(b"\n".join([*header.splitlines()[:7], b"", body]), *arguments)


def ladybug(points, normals, triangles, year, albedo):
    """kWh/m2 as Ladybug's RadiationStudy works it out, with 577 patches."""
    corners = [Point3D(*corner) for corner in np.reshape(triangles, (-1, 3)).tolist()]
    mesh = Mesh3D(corners, list(map(tuple, np.arange(len(corners)).reshape(-1, 3).tolist())))
    points, normals = [Point3D(*row) for row in points.tolist()], [Vector3D(*row) for row in normals.tolist()]
    sky = _SkyMatrix(_wea(year), high_density=True, ground_reflectance=albedo)
    with tempfile.TemporaryDirectory() as sky.folder:
        above = np.array(sky.direct_values) + sky.diffuse_values
        cosines = sky_intersection_matrix(sky, points, normals, [mesh], numericalize=True, sim_folder=sky.folder)
    below = np.full_like(above, albedo * above.mean())
    return np.asarray(cosines) @ np.concatenate([above, below])
