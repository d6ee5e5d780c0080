"""The build backend that pip and build call.

It uses the standard library alone. pip fetches any other backend from an index, so that an install with no index would fail.
"""
import base64
import hashlib
import io
import sys
import tarfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import native_builds

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_PROJECT = Path(__file__).resolve().parents[1]
_PACKAGE = _PROJECT / "semiclassical"
_REPOSITORY = _PROJECT.parents[1]
_SETTINGS = tomllib.loads((_PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
_PROPERTIES = ElementTree.parse(_REPOSITORY / "Directory.Build.props")
_VERSION = _PROPERTIES.findtext(".//Version")
_STEM = f"{_SETTINGS['name']}-{_VERSION}"
_LICENCES = ["LICENSE", "THIRD-PARTY-NOTICES"]

#: What a source distribution needs to build a wheel, from the repository's root.
_SOURCES = [
    "pyproject.toml", *_LICENCES, "README.md", "global.json", ".editorconfig", "*.props", "docs/python.md", "native-providers/**/*",
    "src/python/**/*", "src/Semiclassical.Hpc/**/*", "src/Semiclassical.Hpc.Native/**/*", "src/Semiclassical.Hpc.Research/**/*",
]
_BUILT_FOLDERS = {"bin", "obj", "dist", "native", "__pycache__", ".mypy_cache", ".pytest_cache"}


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    libraries = native_builds.gather(_REPOSITORY)
    modules = {path.name: path.read_bytes() for path in [*sorted(_PACKAGE.glob("*.py")), _PACKAGE / "py.typed"]}
    files = {f"semiclassical/{path}": content for path, content in {**modules, **libraries}.items()}
    return _write_wheel(wheel_directory, files, native_builds.platform_tag(libraries.values()))


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    """Puts the libraries into the package where it stands, and makes a wheel that only points there."""
    libraries = native_builds.gather(_REPOSITORY)
    for path, content in libraries.items():
        target = _PACKAGE / path
        target.parent.mkdir(parents=True, exist_ok=True)

        # Writing over a library would crash the programs that have it loaded.
        target.unlink(missing_ok=True)
        target.write_bytes(content)

    pointer = {"semiclassical.pth": f"{_PROJECT}\n".encode()}
    return _write_wheel(wheel_directory, pointer, native_builds.platform_tag(libraries.values()))


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    """Lets pip check the dependencies before the slow part."""
    for path, content in _metadata_files().items():
        target = Path(metadata_directory, path)
        target.parent.mkdir(exist_ok=True)
        target.write_bytes(content)
    return f"{_STEM}.dist-info"


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{_STEM}.tar.gz"
    metadata = _metadata().encode()
    with tarfile.open(Path(sdist_directory, name), "w:gz", format=tarfile.PAX_FORMAT) as archive:
        for path in _sources():
            archive.add(_REPOSITORY / path, f"{_STEM}/{path}", filter=_without_owner)
        entry = tarfile.TarInfo(f"{_STEM}/PKG-INFO")
        entry.size = len(metadata)
        entry.mtime = int(time.time())
        archive.addfile(entry, io.BytesIO(metadata))
    return name


def _write_wheel(wheel_directory: str, contents: dict[str, bytes], platform_tag: str) -> str:
    tag = f"py3-none-{platform_tag}"
    description = f"Wheel-Version: 1.0\nGenerator: semiclassical\nRoot-Is-Purelib: false\nTag: {tag}\n"
    files = {**contents, **_metadata_files(), f"{_STEM}.dist-info/WHEEL": description.encode()}
    record = f"{_STEM}.dist-info/RECORD"
    files[record] = "".join([*(_record_line(*file) for file in files.items()), f"{record},,\n"]).encode()

    name = f"{_STEM}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def _without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


def _sources() -> Iterator[Path]:
    for pattern in _SOURCES:
        for path in sorted(_REPOSITORY.glob(pattern)):
            relative = path.relative_to(_REPOSITORY)
            if path.is_file() and _BUILT_FOLDERS.isdisjoint(relative.parts):
                yield relative


def _metadata_files() -> dict[str, bytes]:
    files = {"METADATA": _metadata().encode(), **{name: (_REPOSITORY / name).read_bytes() for name in _LICENCES}}
    return {f"{_STEM}.dist-info/{name}": content for name, content in files.items()}


def _metadata() -> str:
    # A source distribution needs 2.2, which promises that its wheels have the same metadata.
    lines = [
        "Metadata-Version: 2.2",
        f"Name: {_SETTINGS['name']}",
        f"Version: {_VERSION}",
        f"Summary: {_SETTINGS['description']}",
        f"License: {_PROPERTIES.findtext('.//PackageLicenseExpression')}",
        f"Requires-Python: {_SETTINGS['requires-python']}",
        "Description-Content-Type: text/markdown",
    ]
    lines += [f"Requires-Dist: {requirement}" for requirement in _SETTINGS["dependencies"]]
    for extra, requirements in _SETTINGS["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines += [f"Requires-Dist: {requirement}; extra == '{extra}'" for requirement in requirements]

    manual = (_REPOSITORY / "docs/python.md").read_text(encoding="utf-8")
    return "\n".join([*lines, "", manual])


def _record_line(path: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{path},sha256={digest},{len(content)}\n"
