"""The C text that pack writes and unpack reads: names, and long lines."""
import re
import subprocess
from pathlib import Path

import pytest
from harness import ROOT, vpanel

GAUGE = ROOT / "examples/screenshot-test/gauge-at-70.png"


def test_a_name_is_refused_or_compiles_as_c_and_as_cxx():
    header = subprocess.run(["c++", "-xc++", "-E", "-P", "-dD", "-"], input="#include <stdint.h>",
                            capture_output=True, text=True, check=True).stdout
    taken = sorted({word for word in re.findall(r"\b[A-Za-z]\w*", header) if len(word) > 2})[::10]
    taken += "int _Bool __LINE__ class new main linux uint8_t SIZE_MAX 1st".split()
    good = "logo int_logo integer Int new_icon _logo font_t LOGO_MAX".split()
    results = {name: vpanel("pack", GAUGE, "--name", name, status=None) for name in taken + good}
    assert [name for name in good if results[name].returncode] == []
    assert all(result.returncode == 0 or (result.returncode == 2 and "--name" in result.stderr)
               for result in results.values())
    Path("all.c").write_text("".join(result.stdout for result in results.values()))
    for compiler in ("cc", "c++"):
        subprocess.run([compiler, "-fsyntax-only", "all.c"], check=True)


@pytest.mark.parametrize("body", [
    "0x00," * 300000, ("0x00," + " " * 1100) * 1024, " " * 1100000 + "0," * 1024,
    "/*" + "x" * 1100000 + "*/ 1, 2"], ids=["values", "spaced", "indented", "comment"])
def test_unpack_names_a_line_that_is_too_long(body):
    Path("long.h").write_text(f"#include <stdint.h>\nconst uint8_t a[] = {{{body}}};\n")
    assert "long.h: line 2: the line is longer" in vpanel("unpack", "long.h", status=2).stderr
