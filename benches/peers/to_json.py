"""xmltodict as a contender: `to_json.py FOLDER OUT_DIR PROCESSES`."""

import json
import sys
from multiprocessing import Pool
from pathlib import Path

import xmltodict


def convert(source: Path) -> None:
    text = json.dumps(xmltodict.parse(source.read_bytes()), ensure_ascii=False)
    Path(sys.argv[2], f"{source.stem}.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    with Pool(int(sys.argv[3])) as pool:
        pool.map(convert, sorted(Path(sys.argv[1]).glob("*.xml")), chunksize=4)
