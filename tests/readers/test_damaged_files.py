"""Whatever is done to a file, a reader gives sound values or an InputError."""

import io
import json
import random
import zipfile
from dataclasses import asdict

import numpy as np
import pytest

from pilefem import InputError
from pilefem.readers import read_boring, read_layers, read_loads, read_piles, read_record, read_table
from pilefem.readers.layer_table import layer_table_text

ROUNDS = 150
SCRAPS = [
    *(bytes([code]) for code in b"\x00\xff\x81\n\r\t ,;.\"'#%()[]<>&=/-+eE09"),
    *(text.encode() for text in ("nan", "inf", "1e999", "1e-999", "9" * 400, "TRUE", "²", "１", "٣", "1/0", "[]")),
]


def damaged(content, seed):
    chance = random.Random(seed)
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(content) + 1)
        end = start + chance.choice([0, 0, 1, 1, 3, 20, len(content)])
        content = content[:start] + chance.choice([*SCRAPS, b"", b"", content[start:end] * 2]) + content[end:]
    return content


def survive(read, paths):
    refused = 0
    for path in paths:
        try:
            json.dumps(read(path), allow_nan=False)
        except InputError as error:
            refused += 1
            place, words = error.source, str(error)
            assert place == str(path)
            assert words.startswith(place)
    assert refused


def any_table(path):
    table = read_table(path)
    return [(row.text(column), row.value(column)) for row in table.rows for column in table.columns]


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (any_table, 'Title\nloads.a.H (kN);piles[0].x;b.c\n1,5;"[1; 2]";7\n2;3;1/3\n'),
        (lambda path: read_layers(path).data, 'bottom (m),土質,DE,kh,pu\n2.5,砂,50%,9,"[1, 2]"\n4,clay,1,8,3\n'),
        (lambda path: read_piles(path).data, "type,x,y,row\n,m,mm,\nA,1.5,0,leading\nB,[1],2,\n"),
        (lambda path: read_loads(path).data, 'name,V,depth,value\na,1,"[0, 1]","[1, 0]"\nb,2 MN,,\n'),
    ],
)
def test_tables(saved, read, text):
    assert read(saved(text))
    survive(read, (saved(damaged(text.encode(), seed)) for seed in range(ROUNDS)))


def test_workbooks(saved, workbook):
    content = workbook([["thickness", "soil", "N"], [2.5, "sand", 4], [1, "clay", "=1+1"]]).read_bytes()

    def inside(seed):
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
            for name in old.namelist():
                new.writestr(name, damaged(old.read(name), seed) if "sheet1" in name else old.read(name))
        return packed.getvalue()

    files = (saved(inside(seed) if seed % 2 else damaged(content, seed)) for seed in range(ROUNDS // 3))
    survive(lambda path: read_layers(path).data, files)


@pytest.mark.parametrize("kind", ["K-NET", "JMA", "PEER", "railway", "columns"])
def test_records(saved, records, kind):
    def read(path):
        record = read_record(path, component="NS" if kind == "JMA" else None)
        assert record.time_step > 0
        assert np.isfinite(record.acceleration).all()
        return record.time_step

    survive(read, (saved(damaged(records[kind].encode(), seed)) for seed in range(ROUNDS)))


def test_boring_logs(saved, boring_xml):
    def read(path):
        log = read_boring(path)
        return asdict(log), layer_table_text(log)

    def with_damaged_values(seed):
        values = damaged(b"2 4 1.15 6 45 0 4 100", seed).decode(errors="replace").split(" ") + [""] * 8
        return boring_xml("3.00", [(values[0], "砂"), (values[1], "粘土")], [values[2:5]], [values[5:8]])

    survive(read, (saved(damaged(boring_xml().encode("cp932"), seed)) for seed in range(ROUNDS)))
    survive(read, (saved(with_damaged_values(seed)) for seed in range(ROUNDS)))
