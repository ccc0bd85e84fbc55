"""Checks every feature of the published crates against the least declared version of each dependency.

One lock file cannot hold them all: proptest, for one, needs a later bitflags than this library does. So a
throwaway crate takes on features for as long as cargo can resolve them, and the rest wait for another round.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Feature:
    """A crate's feature, or the bare crate if `name` is empty, and the dependencies that it brings."""

    crate: str
    folder: str
    name: str
    requirements: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        return f"{self.crate}/{self.name}".rstrip("/")


def features(package: dict[str, Any]) -> Iterator[Feature]:
    folder = str(Path(package["manifest_path"]).parent)
    foreign = [it for it in package["dependencies"] if it["kind"] != "dev" and "path" not in it]
    for name, enabled in [("", []), *package["features"].items()]:
        keys = {entry.removeprefix("dep:").split("/")[0] for entry in enabled}
        brought = [
            it for it in foreign if ((it["rename"] or it["name"]) in keys if name else not it["optional"])
        ]
        yield Feature(package["name"], folder, name, tuple((it["name"], it["req"]) for it in brought))


def resolve(project: Path, chosen: list[Feature]) -> subprocess.CompletedProcess[str]:
    """Makes `project` depend on the features, and directly on their dependencies, of which cargo picks the least."""
    lines = ['[package]\nname = "least-versions"\nedition = "2024"\n[workspace]\n[dependencies]']
    for crate, folder in sorted({(it.crate, it.folder) for it in chosen}):
        names = json.dumps([it.name for it in chosen if it.crate == crate and it.name])
        lines.append(
            f"{crate} = {{ path = {json.dumps(folder)}, default-features = false, features = {names} }}"
        )
    for number, (name, version) in enumerate(sorted({pair for it in chosen for pair in it.requirements})):
        lines.append(
            f'least{number} = {{ package = "{name}", version = "{version}", default-features = false }}'
        )
    (project / "Cargo.toml").write_text("\n".join(lines))
    command = ["cargo", "generate-lockfile", "-Zdirect-minimal-versions"]
    environment = {**os.environ, "RUSTC_BOOTSTRAP": "1"}
    return subprocess.run(command, cwd=project, env=environment, text=True, capture_output=True, check=False)


def main() -> None:
    project = Path(sys.argv[1])
    (project / "src").mkdir(parents=True, exist_ok=True)
    (project / "src/lib.rs").touch()
    workspace = json.loads(subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"]))
    libraries = [it for it in workspace["packages"] if it["publish"] != [] and it["name"] != "gamecodec-cli"]
    waiting = [it for package in libraries for it in features(package)]
    while waiting:
        chosen: list[Feature] = []
        for feature in waiting:
            outcome = resolve(project, [*chosen, feature])
            if outcome.returncode == 0:
                chosen.append(feature)
            elif not chosen:
                sys.exit(f"{outcome.stderr}\nerror: {feature} does not resolve with its least versions")
        waiting = [it for it in waiting if it not in chosen]
        print("With their least versions:", *chosen, flush=True)
        resolve(project, chosen).check_returncode()
        crates = [f"--package={crate}" for crate in {it.crate for it in chosen}]
        if subprocess.run(
            ["cargo", "check", "--locked", "--keep-going", *crates], cwd=project, check=False
        ).returncode:
            sys.exit(f"error: a least version does not build; they are in {project / 'Cargo.lock'}")


main()
