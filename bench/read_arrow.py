"""Times `gamecodec.read_arrow` beside pyarrow's JSON reader. `src/bin/read_arrow.rs` runs it."""

import json
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import gamecodec
import pyarrow as pa
import pyarrow.json


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def measure(path: Path, samples: int) -> str:
    def ours() -> pa.Table:
        return pa.table(gamecodec.read_arrow(path))

    def theirs(schema: pa.Schema | None = None) -> pa.Table:
        read = pyarrow.json.ReadOptions(use_threads=False)
        parse = pyarrow.json.ParseOptions(explicit_schema=schema)
        return pyarrow.json.read_json(path.with_suffix(".jsonl"), read, parse)

    table, inferred = ours(), theirs().schema
    # JSON has bytes as lists of numbers.
    if json.loads(json.dumps(table.to_pylist(), default=list)) != theirs().to_pylist():
        sys.exit(f"the readers disagree on {path.stem}")
    jobs: list[Callable[[], object]] = [ours, theirs, lambda: theirs(inferred)]
    rounds = [[seconds(job) for job in jobs] for _ in range(samples)]
    own, *peers = map(statistics.median, zip(*rounds, strict=True))
    ratio, each = own / min(peers), own / len(table) * 1e9
    verdict = "met" if ratio < 1 else "MISSED"
    return f"| {path.stem} | {each:.0f} ns | {ratio:.2f} | {verdict} |"


if __name__ == "__main__":
    print("| set | `read_arrow`, a record | ratio to pyarrow | target |")
    print("| --- | --- | --- | --- |")
    for file in sorted(Path(sys.argv[1]).glob("*.gc")):
        print(measure(file, int(sys.argv[2])))
