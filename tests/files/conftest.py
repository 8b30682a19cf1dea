import textwrap
import warnings

import pytest

import popkit as pk


@pytest.fixture
def file(tmp_path):
    def write(content, name="población 1.csv", encoding="utf-8"):
        path = tmp_path / name
        is_text = isinstance(content, str)
        path.write_bytes(textwrap.dedent(content).encode(encoding) if is_text else content)
        return path

    return write


@pytest.fixture
def read(file):
    """Read a text. A test that expects an adjustment says what it `warns` of."""

    def reading(text, kind="population", warns=None, **options):
        with warnings.catch_warnings() if warns is None else pytest.warns(match=warns):
            return pk.read(file(text), kind, **options)

    return reading


@pytest.fixture
def second_files(file):
    """People at risk, for the option `exposure`."""
    for name, header in {"women.csv": "Mujeres", "people.csv": "Población"}.items():
        file(f"Edad;{header}\n" + "".join(f"{x};8000\n" for x in range(0, 85, 5)), name)
