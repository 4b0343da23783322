"""Example inputs, one JSON file each. "Load an example", the command line and the tests share them."""

import json
from pathlib import Path
from typing import Any

_FOLDER = Path(__file__).parent


def ids(calculator_name: str) -> list[str]:
    return sorted(path.stem for path in (_FOLDER / calculator_name).glob("*.json"))


def load(calculator_name: str, example_id: str) -> dict[str, Any]:
    known = ids(calculator_name)
    if example_id not in known:
        raise LookupError(f"{calculator_name} has no example {example_id!r}. Choose from {', '.join(known)}.")
    example: dict[str, Any] = json.loads((_FOLDER / calculator_name / f"{example_id}.json").read_bytes())
    return example
