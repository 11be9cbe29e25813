"""people.xml as Parquet, by a peer: to_tables.py xml2arrow|spark FILE OUT_DIR"""

import json
import os
import sys
import tempfile
from pathlib import Path

PERSON = "/people/person"
ADDRESS = f"{PERSON}/addresses/address"


def fields(row: str, types: dict[str, str]) -> list[dict[str, str]]:
    return [
        {"name": path.lstrip("@").replace("/", "."), "xml_path": f"{row}/{path}", "data_type": kind}
        for path, kind in types.items()
    ]


def with_xml2arrow(file: str, folder: Path) -> None:
    import pyarrow
    import pyarrow.parquet
    from xml2arrow import XmlToArrowParser

    names = {"name/first": "Utf8", "name/last": "Utf8"}
    person = {"@id": "Int64", "@active": "Boolean", **names, "age": "Int64", "score": "Float64"}
    address = {"@type": "Utf8", "street": "Utf8", "city": "Utf8"}
    tables = [
        ("person", "/people", ["person"], fields(PERSON, {**person, "note": "Utf8"})),
        ("address", f"{PERSON}/addresses", ["person", "address"], fields(ADDRESS, address)),
    ]
    mapping = [dict(zip(["name", "xml_path", "levels", "fields"], table)) for table in tables]
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as config:
        # JSON is YAML too.
        json.dump({"tables": mapping}, config)
        config.flush()
        batches = XmlToArrowParser(config.name).parse(file)
    for name, batch in batches.items():
        pyarrow.parquet.write_table(pyarrow.Table.from_batches([batch]), folder / f"{name}.parquet")


def with_spark(file: str, folder: Path) -> None:
    """One nested table, with the schema inferred, on all cores."""
    from pyspark.sql import SparkSession

    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    builder = SparkSession.builder.master("local[*]").config("spark.ui.enabled", "false")
    with builder.config("spark.driver.memory", "4g").getOrCreate() as spark:
        people = spark.read.format("xml").option("rowTag", "person").load(file)
        people.write.parquet(str(folder / "person"))


if __name__ == "__main__":
    {"xml2arrow": with_xml2arrow, "spark": with_spark}[sys.argv[1]](sys.argv[2], Path(sys.argv[3]))
