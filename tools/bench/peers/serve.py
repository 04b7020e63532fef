"""Runs native peers for the benchmark, on one thread. Each line of stdin is a request, and gets a line of JSON."""
import importlib
import json
import sys
from typing import Any, Callable

import numpy as np

Run = Callable[[], Any]


def unpacked(value: Any) -> Any:
    if isinstance(value, dict) and "file" in value:
        return np.fromfile(value["file"], value["type"]).reshape(value["shape"])
    if isinstance(value, list):
        return [unpacked(item) for item in value]
    return value


def main() -> None:
    run: Run = lambda: None
    result: Any = None
    for line in sys.stdin:
        request: dict[str, Any] = json.loads(line)
        reply: Any = None
        if "prepare" in request:
            module, _, name = request["prepare"].rpartition(".")
            run = getattr(importlib.import_module(module or "calls"), name)(*unpacked(request["args"]))
        elif "run" in request:
            result = run()
        else:
            reply = result
        print(json.dumps(reply, default=lambda array: np.ravel(array).tolist()), flush=True)


main()
