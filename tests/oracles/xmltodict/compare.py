"""Usage: compare.py ARBORXML FOLDER...  Exits with 1 if any file differs, or none was compared."""

import json
import subprocess
import sys
from pathlib import Path
from xml.parsers.expat import ExpatError

import xmltodict

binary, *folders = sys.argv[1:]
equal, different, skipped = 0, 0, 0
for path in sorted(file for folder in folders for file in Path(folder).rglob("*") if file.is_file()):
    try:
        expected = xmltodict.parse(path.read_bytes())
    except (ExpatError, ValueError, LookupError) as error:
        print(f"skipped, xmltodict cannot read it: {path}: {error}")
        skipped += 1
        continue
    command = [binary, "convert", path, "--to", "json", "--shape", "xmltodict"]
    ours = subprocess.run(command, capture_output=True, check=False)
    if ours.returncode == 0 and json.loads(ours.stdout) == expected:
        equal += 1
    else:
        print(f"DIFFERENT: {path} {ours.stderr.decode()}")
        different += 1
print(f"{equal} equal, {different} different, {skipped} skipped")
sys.exit(1 if different or not equal else 0)
