"""Small files in each format, written for these tests."""

import openpyxl
import pytest

KNET = """Origin Time       2001/02/03 04:05:00
Lat.              35.000
Long.             135.000
Depth. (km)       10
Mag.              5.0
Station Code      TST001
Station Lat.      35.1000
Station Long.     135.1000
Station Height(m) 5
Record Time       2001/02/03 04:05:10
Sampling Freq(Hz) 10Hz
Duration Time(s)  1
Dir.              E-W
Scale Factor      2000(gal)/8000
Max. Acc. (gal)   10.000
Last Correction   2001/02/03 04:00:00
Memo.
    1000     1040      980      980     1000     1000     1000     1000
    1004      996
"""
JMA = """SITE CODE= 000試験町 ,35.0,135.0, 10,5.0
 LAT.=    0.0000
 LON.=    0.0000
 SAMPLING RATE= 50Hz
 UNIT  = gal(cm/s/s)
INITIAL TIME = 2001 02 03 04 05 10
 NS,EW,UD
1.000,-2.000,3.000
4.000,5.500,-6.000
"""
PEER = """A RECORD FOR TESTS
Nowhere, 02/03/2001, Station, 90
ACCELERATION TIME SERIES IN UNITS OF G
NPTS=   6, DT=   .0050 SEC,
   .1000000E+00  -.2000000E+00-.5000000E-01   .0000000E+00   .1000000E-01
   .2500000E+00
"""
RAILWAY = """wave.dat      max=120.0(gal)
      3   0.01000
   0.00000000  0.00000000E+00
   0.01000000 -0.12000000E+03
   0.02000000  0.50000000E+02
"""
COLUMNS = "time (s),acceleration (gal)\n0.00,0.5\n0.02,-12.25\n0.04,3\n"


@pytest.fixture(scope="session")
def records():
    return {"K-NET": KNET, "JMA": JMA, "PEER": PEER, "railway": RAILWAY, "columns": COLUMNS}


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8", name="file.csv"):
        path = tmp_path / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    def save(*sheets, change=lambda sheet: None):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for count, rows in enumerate(sheets, 1):
            sheet = book.create_sheet(f"Sheet{count}")
            for row in rows:
                sheet.append(row)
        change(book.worksheets[0])
        book.save(tmp_path / "file.xlsx")
        return tmp_path / "file.xlsx"

    return save


@pytest.fixture(scope="session")
def boring_xml():
    """Layers are (bottom in m, name), and tests (depth in m, blows, penetration in cm)."""

    def element(tag, **children):
        inner = "".join(f"<{tag}_{name}>{value}</{tag}_{name}>" for name, value in children.items())
        return f"<{tag}>{inner}</{tag}>\r\n"

    def build(
        version="3.00",
        layers=(("002.25", "シルト質砂"), ("6.00", "砂混じり粘土"), ("9.00", "砂礫"), ("10.00", "軟岩")),
        tests=((1.15, 6, 45), (2.15, "00", 34), (3.15, 9, 30), (7.15, 40, 30), (8.15, 50, 10)),
        speeds=(),
    ):
        tag, name, scale = {
            "1.10": ("地質区分", "地質名称1", 1),
            "5.00": ("工学的地質区分名現場土質名", "工学的地質区分名現場土質名", 10),
            "2.10": ("土質岩種区分", "土質岩種区分1", 1),
            "3.00": ("岩石土区分", "岩石土名", 1),
            "4.00": ("工学的地質区分名現場土質名", "工学的地質区分名現場土質名", 10),
        }[version]
        depth = "深度" if version == "1.10" else "下端深度"
        core = [element(tag, **{depth: bottom, name: soil}) for bottom, soil in (*layers, ("", ""))]
        core += [element("標準貫入試験", 開始深度=d, 合計打撃回数=n, 合計貫入量=cm * scale) for d, n, cm in tests]
        core += [element("孔内水位", 孔内水位=level) for level in ("", "1.50", "-99.99")]
        core += [element("S波試験", 上端深度=top, 下端深度=bottom, 速度=speed) for top, bottom, speed in speeds]
        return (
            '<?xml version="1.0" encoding="shift_jis"?>\r\n<!DOCTYPE ボーリング情報 SYSTEM "BED.DTD">\r\n'
            f'<ボーリング情報 DTD_version="{version}"><標題情報><ボーリング名>No.①</ボーリング名>'
            f"<孔口標高>-1.20</孔口標高></標題情報><コア情報>{''.join(core)}</コア情報></ボーリング情報>\r\n"
        )

    return build
