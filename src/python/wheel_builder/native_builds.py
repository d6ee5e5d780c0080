"""The builds of the C library that a wheel carries."""
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

LIBRARY = "libsemiclassical.so"

#: Names a folder of builds that are already published, such as v3/libsemiclassical.so.
PUBLISHED_VARIABLE = "SEMICLASSICAL_NATIVE_DIR"

#: For each kind of machine, the builds and the options that publish them.
_BUILDS = {
    "x86_64": {
        "v3": ["-r", "linux-x64", "-p:IlcInstructionSet=x86-64-v3"],
        "v4": ["-r", "linux-x64", "-p:IlcInstructionSet=x86-64-v4"],
    },
    "aarch64": {"arm64": ["-r", "linux-arm64"]},
}


def gather(repository: Path, scratch: Path) -> dict[str, Path]:
    """The library file of each build for this kind of machine."""
    if sys.platform != "linux" or platform.machine() not in _BUILDS:
        raise SystemExit(f"semiclassical runs on Linux, on x86-64 or arm64, and not on {sys.platform} {platform.machine()}")

    published = os.environ.get(PUBLISHED_VARIABLE)
    libraries = {}
    for build, options in _BUILDS[platform.machine()].items():
        folder = Path(published or scratch, build)
        if not published:
            _publish(repository, options, folder)
        if not (folder / LIBRARY).is_file():
            raise SystemExit(f"{folder / LIBRARY} is missing; {PUBLISHED_VARIABLE}, if set, must be an absolute path")
        libraries[build] = folder / LIBRARY
    return libraries


def _publish(repository: Path, options: list[str], folder: Path) -> None:
    if shutil.which("dotnet") is None:
        raise SystemExit(f"building semiclassical needs the .NET 10 SDK on the PATH, or {PUBLISHED_VARIABLE}; a built wheel needs neither")

    # Build servers would outlive pip, and hold its pipes open.
    command = ["dotnet", "publish", "src/Semiclassical.Hpc.Native", "-c", "Release", "--disable-build-servers", "-p:RunAnalyzers=false"]
    subprocess.run([*command, *options, "-o", str(folder)], cwd=repository, check=True)
