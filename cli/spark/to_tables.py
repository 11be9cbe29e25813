"""Converts many XML files to one Parquet data set on a Spark cluster.

    spark-submit to_tables.py FILES.txt OUT_DIR [--partitions N] [--binary PATH] [-- FLAGS...]

FILES.txt has a path on each line. Those paths, OUT_DIR and the arborxml binary must be the same on
the driver and on every worker. FLAGS go to `arborxml convert`: --records, --lenient, --type and so
on. Each table becomes OUT_DIR/NAME/part-NNNNN.parquet, and OUT_DIR/_SUCCESS is written last.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Job:
    binary: str
    out_dir: Path
    flags: list[str]

    @property
    def layout(self) -> Path:
        return self.out_dir / "_layout.json"

    @property
    def staging(self) -> Path:
        return self.out_dir / "_temporary"

    def run(self, *words: str | Path, files: list[str] = []) -> bytes:
        listed = "\0".join(files).encode() + b"\0"
        done = subprocess.run([self.binary, *words], input=listed, capture_output=True, check=False)
        sys.stderr.write(done.stderr.decode(errors="replace"))
        # Status 1 only says that these files have no records.
        if done.returncode not in (0, 1):
            raise RuntimeError(done.stderr.decode(errors="replace"))
        return done.stdout

    def convert(self, files: list[str], *words: str | Path) -> bytes:
        # Spark gives each task one core.
        return self.run("convert", "--files-from", "-", "--tables", "-j1", *words, files=files)

    def learn(self, files: list[str]) -> bytes:
        flags = without_types(self.flags)
        return self.convert(files, "--to", "layout", *flags)

    def merge(self, layouts: list[bytes]) -> None:
        paths = [self.staging / f"{number}.json" for number in range(len(layouts))]
        for path, layout in zip(paths, layouts):
            path.write_bytes(layout)
        self.layout.write_bytes(self.run("merge-layouts", *paths))

    def write(self, number: int, files: list[str]) -> None:
        """A part's name depends only on its number, so a second attempt replaces the first."""
        with tempfile.TemporaryDirectory(dir=self.staging) as folder:
            output = ["--to", "parquet", "--layout", self.layout, "--out-dir", folder]
            self.convert(files, *output, *self.flags)
            for table in Path(folder).glob("*.parquet"):
                (self.out_dir / table.stem).mkdir(exist_ok=True)
                table.replace(self.out_dir / table.stem / f"part-{number:05}.parquet")


def without_types(flags: list[str]) -> list[str]:
    """A column may be in none of one partition's files, so types wait for the merged layout."""
    kept, words = [], iter(flags)
    for word in words:
        if word == "--type":
            next(words, None)
        elif not word.startswith("--type=") and word != "--drop-misfits":
            kept.append(word)
    return kept


def convert_all(context, job: Job, files: list[str], partitions: int) -> None:
    if job.out_dir.exists() and any(job.out_dir.iterdir()):
        sys.exit(f"{job.out_dir} is not empty, and its files would be taken for parts")
    if not (files := list(dict.fromkeys(files))):
        sys.exit("there are no files to convert")
    job.staging.mkdir(parents=True)
    size = -(-len(files) // partitions)
    parts = list(enumerate(files[start : start + size] for start in range(0, len(files), size)))
    work = context.parallelize(parts, len(parts))
    job.merge(work.map(lambda part: job.learn(part[1])).collect())
    work.foreach(lambda part: job.write(*part))
    shutil.rmtree(job.staging)
    (job.out_dir / "_SUCCESS").touch()


def main() -> None:
    from pyspark import SparkContext

    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("files", type=Path)
    parser.add_argument("out_dir", type=Path)
    parser.add_argument("--partitions", type=int)
    parser.add_argument("--binary", default="arborxml")
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    options = parser.parse_args(sys.argv[1:split])
    lines = options.files.read_text(encoding="utf-8-sig").splitlines()
    files = [str(Path(line).absolute()) for line in lines if line.strip()]
    job = Job(options.binary, options.out_dir.absolute(), sys.argv[split + 1 :])
    with SparkContext(appName="arborxml") as context:
        convert_all(context, job, files, options.partitions or 4 * context.defaultParallelism)


if __name__ == "__main__":
    main()
