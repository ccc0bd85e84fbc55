"""The GIL and Ctrl-C. A reader waits on a pipe, so these need no timing."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")

CONSUMERS = {
    "read": ("", "list(gamecodec.read(pipe))"),
    "pyarrow": (
        "import pyarrow",
        "pyarrow.RecordBatchReader.from_stream(gamecodec.read_arrow(pipe)).read_all()",
    ),
    "polars": ("import polars", "polars.DataFrame(gamecodec.read_arrow(pipe))"),
    "duckdb": ("import duckdb", "duckdb.from_arrow(gamecodec.read_arrow(pipe)).fetchall()"),
}


def start(tmp_path, consumer, body):
    """Runs in another process, so that a deadlock fails the test and does not hang it."""
    os.mkfifo(tmp_path / "pipe")
    imports, call = CONSUMERS[consumer]
    program = (
        f"import gamecodec, signal, sys, threading, time\n{imports}\npipe = sys.argv[1]\n{body.format(call)}"
    )
    return subprocess.Popen(
        [sys.executable, "-c", program, tmp_path / "pipe"], stdout=subprocess.PIPE, text=True
    )


def output(process):
    with process:
        try:
            return process.communicate(timeout=120)[0].strip()
        finally:
            process.kill()


@pytest.mark.parametrize("consumer", CONSUMERS)
def test_another_thread_runs_while_a_file_is_decoded(files, tmp_path, consumer):
    body = f"""
def feed():
    with open({str(files / "numbers")!r}, "rb") as source, open(pipe, "wb", buffering=0) as out:
        while part := source.read(1000):
            out.write(part)
threading.Thread(target=feed).start()
print(len({{}}))
"""
    assert output(start(tmp_path, consumer, body)) == "100000"


@pytest.mark.parametrize("consumer", ["read", "pyarrow", "polars"])
def test_ctrl_c_stops_a_read(files, tmp_path, consumer):
    body = """
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    try:
        {}
        print("it ended as if the file were whole")
    except Exception:
        time.sleep(0)
except KeyboardInterrupt:
    print("interrupted")
"""
    process = start(tmp_path, consumer, body)
    with open(tmp_path / "pipe", "wb", buffering=0) as pipe:
        # That is more than a pipe holds, so the reader is at work when this returns.
        pipe.write((files / "wide").read_bytes()[: 3 << 20])
        process.send_signal(signal.SIGINT)
        assert output(process) == "interrupted"
