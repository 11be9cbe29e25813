"""What is measured, against whom, and with which target."""

from collections.abc import Callable

from ..report import Report
from ..setup import Setup
from . import converting, editing, mapping, schemas, streams, tables, trees, updating

Row = Callable[[Setup, Report], None]

# The figures of a group come from one run, and have one section in docs/performance.md.
GROUPS: dict[str, dict[str, Row]] = {
    "library": {
        "parse-warm": trees.parse_warm,
        "parse": trees.parse,
        "unmarshal": mapping.unmarshal,
        "marshal": mapping.marshal,
        "marshal-release": mapping.marshal_beside_release,
        "serde": mapping.through_serde,
        "message": mapping.message,
        "tokens": streams.tokens,
        "check": streams.check,
        "write": trees.write,
        "xpath": trees.xpath,
        "indent": trees.indent,
        "memory": trees.memory,
        "checks": trees.checks,
    },
    "growth": {
        "scaling": trees.scaling,
        "update": updating.shuffled,
        "edit-scaling": editing.scaling,
    },
    "converting": {
        "batch": converting.batch,
        "records": converting.records,
        "records-release": tables.lines,
        "tables": tables.parquet,
        "tables-memory": tables.memory,
    },
    "huge": {
        "huge-records": converting.huge_records,
        "huge-tables-memory": tables.huge_memory,
    },
    "spark": {
        "tables-spark": tables.spark,
    },
    "schemas": {
        "schema-camt": schemas.camt,
        "schema-ubl": schemas.ubl,
    },
}
ALL = {name: row for group in GROUPS.values() for name, row in group.items()}
