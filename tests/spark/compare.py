"""The Spark job gives the rows of a single run, also when a task fails after writing its part."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import pyspark
from to_tables import Job, convert_all

PARTITIONS = 3


class FailingOnce(Job):
    def write(self, number: int, files: list[str]) -> None:
        super().write(number, files)
        attempt = pyspark.TaskContext.get().attemptNumber()
        (self.out_dir.parent / f"attempt-{number}-{attempt}").touch()
        if number == 1 and attempt == 0:
            raise RuntimeError("this failure is part of the test")


def statement(number: int) -> str:
    """Only later files have repeats, decimals and notes, so the layouts must be merged."""
    note = "<note>late</note>" if number == 8 else ""
    amounts = [f"{number}.25" if number > 5 else number] * (1 + number // 3)
    entries = "".join(f"<entry><amount>{amount}</amount>{note}</entry>" for amount in amounts)
    return f"<statement><iban>X{number}</iban>{entries}</statement>"


def local_cluster() -> pyspark.SparkContext:
    """Everything listens on the loopback interface only."""
    home = Path(pyspark.__file__).parent
    scala = next(home.glob("jars/spark-core_*")).name.split("_")[1].split("-")[0]
    os.environ.update(SPARK_HOME=str(home), SPARK_SCALA_VERSION=scala)
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="localhost")
    os.environ.update(PYSPARK_PYTHON=sys.executable)
    settings = pyspark.SparkConf().setMaster("local-cluster[2,1,1024]").setAppName("test")
    settings.set("spark.ui.enabled", "false").set("spark.driver.host", "127.0.0.1")
    settings.set("spark.executorEnv.PYTHONPATH", os.environ["PYTHONPATH"])
    return pyspark.SparkContext(conf=settings)


def contents(files: Path) -> tuple[list, list]:
    table = duckdb.sql(f"FROM '{files}' ORDER BY _file, _id")
    return list(zip(table.columns, map(str, table.types))), table.fetchall()


def main(binary: str, folder: Path) -> None:
    files = [str(folder / f"{number}.xml") for number in range(9)]
    for number, file in enumerate(files):
        Path(file).write_text(statement(number))
    single, spread = folder / "single", folder / "spread"
    flags = ["--type", "note=string"]
    command = [binary, "convert", *files, "--to", "parquet", "--tables", "--out-dir", single]
    subprocess.run([*command, *flags], check=True)
    with local_cluster() as context:
        convert_all(context, FailingOnce(binary, spread, flags), files, PARTITIONS)

    assert (folder / "attempt-1-1").exists(), "no task was tried again"
    names = sorted(path.name for path in spread.iterdir())
    assert names == ["_SUCCESS", "_layout.json", "entry", "statement"], names
    for table, rows in [("statement", 9), ("entry", 18)]:
        expected = contents(single / f"{table}.parquet")
        assert len(expected[1]) == rows, expected
        assert contents(spread / table / "*.parquet") == expected, table
    print("the cluster and the single run agree")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(str(Path(sys.argv[1]).absolute()), Path(scratch))
