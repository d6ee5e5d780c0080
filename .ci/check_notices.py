"""Fails unless THIRD-PARTY-NOTICES names each package that the C library links, and holds its runtime's notices. Run it after a publish."""
import json
import sys
from pathlib import Path

assets = json.loads(Path("src/Semiclassical.Hpc.Native/obj/project.assets.json").read_text(encoding="utf-8"))
notices = Path("THIRD-PARTY-NOTICES").read_text(encoding="utf-8")
listed = notices.partition("Each is under")[0].split()

packages = assets["targets"]["net10.0"]
linked = [key.partition("/")[0] for key, package in packages.items() if package["type"] == "package" and "runtime" in package]
if missing := [name for name in linked if name not in listed]:
    sys.exit(f"THIRD-PARTY-NOTICES does not name {', '.join(missing)}")

# The compiler comes from the runtime's repository, and its package has the same notices.
compiler = next(key for key in packages if key.startswith("Microsoft.DotNet.ILCompiler/"))
published = Path(next(iter(assets["packageFolders"])), compiler.lower(), "THIRD-PARTY-NOTICES.TXT")
if published.read_text(encoding="utf-8") not in notices:
    sys.exit(f"THIRD-PARTY-NOTICES does not end with the runtime's present notices, which are in {published}")
