"""What other programs read in our Parquet and CSV. `ARBORXML` names the binary."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from collections import Counter
from datetime import date, datetime, timezone
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import duckdb
import pyarrow.parquet

BINARY = Path(os.environ["ARBORXML"]).absolute()
DOCS = Path(__file__).resolve().parents[2] / "docs"
DATA = os.environ.get("ARBORXML_TEST_DATA")


def read(file: str | Path) -> dict[str, list]:
    """By column. The two readers must agree."""
    table = pyarrow.parquet.read_table(file)
    other = duckdb.sql(f"FROM '{file}'").arrow()
    other = other.read_all() if hasattr(other, "read_all") else other
    assert [it.to_pylist() for it in other.columns] == [it.to_pylist() for it in table.columns]
    return table.to_pydict()


class Tables(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(folder.name)

    def convert(self, xml: str, *flags: str, status: int = 0) -> subprocess.CompletedProcess:
        Path("in.xml").write_text(xml, encoding="utf-8")
        command = [BINARY, "convert", "in.xml", "--to", "parquet", "--out-dir", "out", *flags]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def records(self, inner: str, *flags: str) -> dict[str, list]:
        self.convert(f"<t>{inner}</t>", *flags)
        return read("out/in.parquet")

    def column(self, texts: list[str], *flags: str) -> list:
        inner = "".join(f"<r><v>{text}</v></r>" for text in texts)
        *values, absent = self.records(inner + "<r/>", *flags)["v"]
        self.assertIsNone(absent)
        return values

    def test_types_keep_every_value(self) -> None:
        instant = datetime(2024, 2, 29, 1, 2, 3, tzinfo=timezone.utc)
        for texts, convert in [
            (["0", "-9223372036854775808"], int),
            (["true", "false"], lambda text: text == "true"),
            (["0.10", "-3", "123456789012.125"], Decimal),
            (["-1234567890123456789012345678.0123456789", "0.1"], Decimal),
            (["0001-01-01", "1969-12-31", "2024-02-29", "9999-12-31"], date.fromisoformat),
            (["1969-12-31T23:59:59.999999", "2100-03-01T00:00:00"], datetime.fromisoformat),
            (["2024-02-29T01:02:03Z"], lambda _: instant),
            (["1", "007"], str),
            (["1"] * 30_000 + ["n/a"], str),
            (["1", "", "é"], str),
        ]:
            values = self.column(texts)
            self.assertEqual(values, [convert(text) for text in texts])
            self.assertIs(type(values[0]), type(convert(texts[0])))

    def test_types_can_be_chosen(self) -> None:
        self.assertEqual(self.column(["1", "2"], "--strings"), ["1", "2"])
        self.assertEqual(self.column(["007", " +1 ", ""], "--type", "v=integer"), [7, 1, None])
        self.assertEqual(self.column(["1e3"], "--type", "v=double"), [1000.0])
        [instant] = self.column(["2024-01-01T00:30:00+02:00"], "--type", "v=timestamptz")
        self.assertEqual(instant, datetime(2023, 12, 31, 22, 30, tzinfo=timezone.utc))
        refusal = self.convert("<t><r><v>1.25</v></r></t>", "--type", "v=decimal(9,1)", status=2)
        self.assertIn("`/t/r/v`", refusal.stderr)
        self.assertEqual(self.column(["n/a", "2"], "--type", "v=int", "--drop-misfits"), [None, 2])

    def test_repeats_are_lists_that_line_up(self) -> None:
        inner = "<r><p k='a'><n>1</n><n>2</n></p><p/><p k='c'><n>3</n></p><off/></r><r/>"
        lists = {"p.k": [["a", None, "c"], None], "p.n": [[[1, 2], None, [3]], None]}
        self.assertEqual(self.records(inner), {**lists, "off": [True, None]})
        chosen = self.records(inner, "--column", "k=p/@k", "--column", "m=p/n[1]", "--column=f=$file")
        self.assertEqual(chosen, {"k": lists["p.k"], "m": [[1, None, 3], None], "f": ["in.xml"] * 2})

    def test_nil_is_null(self) -> None:
        nil = "<v xmlns:x='http://www.w3.org/2001/XMLSchema-instance' x:nil='true'/>"
        self.assertEqual(self.records(f"<r><v>1</v></r><r>{nil}</r>")["v"], [1, None])

    def test_linked_tables_join_across_row_groups(self) -> None:
        count, text = 24_000, "x" * 400
        groups = "".join(f"<g n='{n}'><i>{n}{text}</i><i>{n}x</i></g>" for n in range(count))
        self.convert(f"<t>{groups}<last>1</last></t>", "--tables")
        file = pyarrow.parquet.ParquetFile("out/i.parquet").metadata
        self.assertGreater(file.num_row_groups, 1)
        self.assertEqual(file.row_group(0).column(3).compression, "SNAPPY")
        joined = """SELECT count(*) FROM 'out/i.parquet' i JOIN 'out/g.parquet' g
            ON (i._file, i._parent_id) = (g._file, g._id) WHERE rtrim(i.i, 'x') = g.n::VARCHAR"""
        self.assertEqual(duckdb.sql(joined).fetchall(), [(2 * count,)])
        top = {"_file": ["in.xml"], "_id": [1], "_parent_id": [None], "last": [1]}
        self.assertEqual(read("out/t.parquet"), top)

    def test_the_example_of_the_manual(self) -> None:
        page = (DOCS / "converting.md").read_text(encoding="utf-8")
        block = lambda language: re.search(f"```{language}\n(.*?)```", page, re.DOTALL)[1]
        Path("statement.xml").write_text(block("xml"), encoding="utf-8")
        subprocess.run([BINARY, *block("sh").split()[1:]], check=True)
        rows = duckdb.sql(block("sql")).fetchall()
        self.assertEqual(len(rows), 3)
        for row in rows:
            self.assertIn(f"| {' | '.join(map(str, row))} |", page)

    @unittest.skipUnless(DATA, "ARBORXML_TEST_DATA is not set")
    def test_no_value_of_a_real_file_is_lost(self) -> None:
        checked = 0
        for file in sorted(Path(DATA, "real").glob("*/*")):
            try:
                root = ElementTree.parse(file).getroot()
            except (ElementTree.ParseError, ValueError):
                continue
            expected = Counter()
            for element in root.iter():
                text = (element.text or "") + "".join(child.tail or "" for child in element)
                expected.update(it for it in [text, *element.attrib.values()] if it.strip())
            shutil.rmtree("out", ignore_errors=True)
            flags = ["--to", "parquet", "--tables", "--strings", "--out-dir", "out"]
            subprocess.run([BINARY, "convert", file, *flags], check=True, capture_output=True)
            found = Counter()
            for table in Path("out").iterdir():
                for values in list(pyarrow.parquet.read_table(table).to_pydict().values())[3:]:
                    found.update(values)
            self.assertEqual(expected - found, Counter(), file)
            checked += 1
        self.assertGreater(checked, 70)


if __name__ == "__main__":
    unittest.main()
