"""A page leaves out what says nothing, and names a limit as its standard does."""

from functools import cache
from importlib.resources import files

import pytest

import pilefem
from pilefem.report.blocks import Heading, Picture, Table
from pilefem.report.contents import contents
from pilefem.report.job import Job
from pilefem.report.symbols import Symbols
from pilefem.report.words import Words


@cache
def solved(template):
    return pilefem.run(pilefem.load(files("pilefem.templates") / f"{template}.toml"))


def tables(template, name, **options):
    blocks = contents(Job(solved(template), "en", **options))
    return [block for block in blocks if isinstance(block, Table) and block.name == name]


def test_the_milder_of_a_liquefied_pair_keeps_its_checks_but_not_its_profiles():
    job = Job(solved("railway"), "en")
    assert job.badness("quake") > job.badness("quake_liquefied")
    assert job.in_full == ["site", "site_liquefied", "quake", "spreading"]
    blocks = list(contents(job))
    start = next(at for at, one in enumerate(blocks) if isinstance(one, Heading) and one.text.startswith("quake, liq"))
    assert [one.name for one in blocks[start + 1 : start + 3]] == ["railway", "combinations"]
    assert isinstance(blocks[start + 3], Heading)
    assert any(table.analyses == ["quake_liquefied"] for table in tables("railway", "profile", whole=True))


def test_a_railway_check_shows_its_own_seismic_coefficients():
    (table,) = tables("railway", "situations")
    rows = {row[0]: row[2] for row in table.rows}
    assert "Design seismic coefficient" not in rows
    assert rows["Yield coefficient khy"] == pytest.approx(30000 / 10 / 7000, rel=1e-3)  # My / height / weight


def test_a_wharfs_limit_is_named_the_plastic_moment():
    headings = [column.heading for column in tables("wharf", "piles")[-1].columns]
    assert "Plastic moment Mp" in headings
    assert not [heading for heading in headings if "My" in heading or "PNU" in heading]


def test_a_lone_pile_has_no_layout_and_no_figure_of_a_constant_force():
    blocks = list(contents(Job(solved("us-drilled-shaft"), "en")))
    assert not tables("us-drilled-shaft", "input.layout")
    assert len([one for one in blocks if isinstance(one, Picture) and one.caption.startswith("Along")]) == 2


def test_a_power_may_hold_brackets():
    assert Symbols(Words()).formula("2^(3 / (4/5))") == "2^{3 / (4/5)}"
