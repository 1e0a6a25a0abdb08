#!/usr/bin/env python3
"""Build the Blender extension: one zip for every platform, with pydantic's wheels fetched by pip."""

import argparse
import json
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHONS = ("3.11", "3.13")  # Blender 4.2 to 5.0, and 5.1 on
PIP_PLATFORMS = {
    "linux-x64": "manylinux2014_x86_64",
    "macos-arm64": "macosx_11_0_arm64",
    "macos-x64": "macosx_11_0_x86_64",
    "windows-arm64": "win_arm64",
    "windows-x64": "win_amd64",
}


def fetch_wheels(platforms: list[str], folder: Path) -> list[Path]:
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    wanted = [name for name in dependencies if not name.startswith("numpy")]  # Blender has its own
    for platform in platforms:
        for python in PYTHONS:
            download = [
                sys.executable,
                "-m",
                "pip",
                "download",
                "--quiet",
                "--only-binary=:all:",
                "--dest",
                str(folder),
            ]
            target = ["--platform", PIP_PLATFORMS[platform], "--python-version", python]
            if subprocess.run([*download, *target, *wanted], check=False).returncode:
                sys.exit(f"pip could not fetch pydantic for {platform} and Python {python}.")
            # The other platforms need only the compiled wheels, in the versions that go with the pure ones.
            compiled = [wheel.name for wheel in folder.glob("*.whl") if not wheel.name.endswith("-any.whl")]
            wanted = ["--no-deps", *{"==".join(name.split("-")[:2]) for name in compiled}]
    return sorted(folder.glob("*.whl"))


def source_files() -> list[Path]:
    found = [path for package in ("addon", "core") for path in (ROOT / package).rglob("*")]
    files = [path for path in found if path.is_file() and path.suffix not in (".pyc", ".blend1")]
    shown = [path for path in files if "/." not in path.relative_to(ROOT).as_posix()]
    return [ROOT / "__init__.py", ROOT / "LICENSE", *sorted(shown)]


def bundled_name(wheel: str) -> str:
    """Blender 4.2.0 ignores the Python tag and takes the last wheel by name. A build tag sorts cp313 before cp311."""
    package, version, *tags = wheel.split("-")
    if tags[0].startswith("cp") and tags[0] != "cp311":
        tags.insert(0, "0")
    return "-".join([package, version, *tags])


def build(out: Path, wheel_folder: Path | None) -> Path:
    text = (ROOT / "blender_manifest.toml").read_text("utf-8")
    manifest = tomllib.loads(text)
    with tempfile.TemporaryDirectory() as scratch:
        kept = sorted(wheel_folder.glob("*.whl")) if wheel_folder else []
        found = kept or fetch_wheels(manifest["platforms"], Path(scratch))
        wheels = {f"wheels/{bundled_name(wheel.name)}": wheel.read_bytes() for wheel in found}
    listed = json.dumps([f"./{name}" for name in wheels], indent=4)
    files = {
        "blender_manifest.toml": text.replace("\n[permissions]", f"wheels = {listed}\n\n[permissions]").encode(),
        **{path.relative_to(ROOT).as_posix(): path.read_bytes() for path in source_files()},
        **wheels,
    }
    out.mkdir(parents=True, exist_ok=True)
    path = out / f"{manifest['id']}-{manifest['version']}.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # undated, so that the same sources give the same zip
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="the folder for the zip (default: dist)")
    parser.add_argument("--wheels", type=Path, help="bundle the wheels in this folder, without asking pip")
    options = parser.parse_args()
    print(build(options.out, options.wheels))
