"""The builds of the C library that a wheel carries."""
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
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


def gather(repository: Path) -> dict[str, bytes]:
    """The library of each build for this kind of machine, by its path in the package."""
    if sys.platform != "linux" or platform.machine() not in _BUILDS:
        raise SystemExit(f"semiclassical runs on Linux, on x86-64 or arm64, and not on {sys.platform} {platform.machine()}")

    published = os.environ.get(PUBLISHED_VARIABLE)
    libraries = {}
    for build, options in _BUILDS[platform.machine()].items():
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(published or scratch, build)
            if not published:
                _publish(repository, options, folder)
            if not (folder / LIBRARY).is_file():
                raise SystemExit(f"{folder / LIBRARY} is missing; {PUBLISHED_VARIABLE}, if set, must be an absolute path")
            libraries[f"native/{build}/{LIBRARY}"] = (folder / LIBRARY).read_bytes()
    return libraries


def platform_tag(libraries: Iterable[bytes]) -> str:
    """Names the newest glibc whose symbols the libraries use, which depends on where they were linked."""
    minors = [int(minor) for library in libraries for minor in re.findall(rb"\0GLIBC_2\.(\d+)", library)]
    return f"manylinux_2_{max(minors)}_{platform.machine()}" if minors else f"linux_{platform.machine()}"


def _publish(repository: Path, options: list[str], folder: Path) -> None:
    if shutil.which("dotnet") is None:
        raise SystemExit(f"building semiclassical needs the .NET 10 SDK on the PATH, or {PUBLISHED_VARIABLE}; a built wheel needs neither")

    # Build servers would outlive pip, and hold its pipes open.
    command = ["dotnet", "publish", "src/Semiclassical.Hpc.Native", "-c", "Release", "--disable-build-servers", "-p:RunAnalyzers=false"]
    subprocess.run([*command, *options, "-o", str(folder)], cwd=repository, check=True)
