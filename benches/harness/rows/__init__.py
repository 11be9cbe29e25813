"""What is measured, against whom, and with which target."""

from collections.abc import Callable

from ..report import Report
from ..setup import Setup
from . import converting, editing, mapping, schemas, tables, trees, updating

ALL: dict[str, Callable[[Setup, Report], None]] = {
    "parse": trees.parse,
    "parse-warm": trees.parse_warm,
    "unmarshal": mapping.unmarshal,
    "marshal": mapping.marshal,
    "marshal-release": mapping.marshal_beside_release,
    "serde": mapping.through_serde,
    "message": mapping.message,
    "write": trees.write,
    "update": updating.shuffled,
    "xpath": trees.xpath,
    "indent": trees.indent,
    "memory": trees.memory,
    "scaling": trees.scaling,
    "edit-scaling": editing.scaling,
    "batch": converting.batch,
    "records": converting.records,
    "huge-records": converting.huge_records,
    "records-release": tables.lines,
    "tables": tables.parquet,
    "tables-spark": tables.spark,
    "tables-memory": tables.memory,
    "huge-tables-memory": tables.huge_memory,
    "schema-camt": schemas.camt,
    "schema-ubl": schemas.ubl,
    "checks": trees.checks,
}
