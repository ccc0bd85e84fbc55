import json
import os
import subprocess

import gamecodec
import pytest


@pytest.fixture(scope="session")
def peer():
    """Runs the Rust program in `peer/`, which `../test` builds."""

    def run(*args, stdin=b""):
        command = [os.environ["GAMECODEC_PEER"], *args]
        return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, check=True).stdout

    return run


@pytest.fixture(scope="session")
def files(peer, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rust")
    peer("write", folder)
    return folder


@pytest.fixture(scope="session")
def described(files):
    return lambda name: gamecodec.Description.from_json((files / f"{name}.json").read_text("utf-8"))


@pytest.fixture
def pack(peer, tmp_path):
    """Has Rust write a file of a type that is given as a description's `root` and `types`."""

    def write(root, records, **types):
        text = json.dumps({"gamecodec_description": 1, "root": root, "types": types})
        (tmp_path / "type.json").write_text(text)
        lines = "".join(json.dumps(record) + "\n" for record in records)
        (tmp_path / "packed").write_bytes(peer("pack", tmp_path / "type.json", stdin=lines.encode()))
        return tmp_path / "packed"

    return write
