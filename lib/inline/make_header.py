"""Makes boris_inline.h from the kernels' sources. Usage: make_header.py OUTPUT DEPFILE

It joins the kicks of methods/kicks.def and all that they include, with operations.h in the place
of kernels/simd.h, once for each precision. Every name gets a prefix.
"""

import re
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
LIB = HERE.parent
REPLACED = {"kernels/simd.h": "inline/operations.h"}
NUMBER = r"(?<![\w.])(0x[\da-f.]+p[-+]?\d+|\d+\.\d*(?:e[-+]?\d+)?)"


def joined(name: str, seen: list[Path]) -> str:
    """A source with its includes written out, and without comments or guards."""
    path = LIB / REPLACED.get(name, name)
    if path in seen:
        return ""
    seen.append(path)
    text = re.sub(r" */\*.*?\*/\n?", "\n", path.read_text("utf-8"), flags=re.S)
    text = re.sub(r"^#(ifndef \w+_H|define \w+_H|endif)\n", "", text, flags=re.M)
    return re.sub(r'^#include "(.*)"\n', lambda found: joined(found[1], seen), text, flags=re.M)


def kicks(seen: list[Path]) -> tuple[dict[str, str], dict[str, str]]:
    """The functions behind each kick's Newtonian form, and behind its relativistic one."""
    seen.append(LIB / "methods/kicks.def")
    table = seen[-1].read_text("utf-8")
    rows = re.findall(r'^KICK\("(\S+)", \S+, \w+\((\w+)\), (?:\w+\((\w+)\)|NONE)', table, re.M)
    if len(rows) != len(re.findall(r"^KICK", table, re.M)):
        raise ValueError("a row of kicks.def is not understood")
    newtonian = {name.replace("-", "_"): function for name, function, _ in rows}
    return newtonian, {name.replace("-", "_"): function for name, _, function in rows if function}


def public(name: str, function: str, relativistic: bool) -> str:
    suffix, c, over_c = ("_relativistic", ", pack c", "ONE / c") if relativistic else ("", "", "0")
    return (
        f"\nINLINE vec3 boris_inline_{name}{suffix}(vec3 u, vec3 E, vec3 B, pack h{c}) {{\n"
        f"    return unless_too_large({function}(u, force_of(E, B, h, {over_c})));\n}}\n"
    )


def in_precision(text: str, single: bool) -> str:
    for name, body in re.findall(r"^#define (\w+) (.*)$", text, re.M):
        text = re.sub(rf"\b{name}\b", body, text.replace(f"#define {name} {body}\n", ""))
    text = re.sub(r"BY_PRECISION\((\w+), (\w+)\)", r"\1" if single else r"\2", text)
    text = re.sub(r"MATH\((\w+)\)", r"BORIS_F32_MATH_(\1)" if single else r"\1", text)
    text = re.sub(r"#pragma GCC unroll \d+", "    BORIS_UNROLL_", text)
    text = re.sub(r"\((\w+)\)\{", r"BORIS_MAKE_(\1){", text)

    def number(found: re.Match[str]) -> str:
        value = float.fromhex(found[1]) if found[1].startswith("0x") else float(found[1])
        return repr(value) + "f" * single

    suffix = "_f32" * single
    functions = re.findall(r"^(?:INLINE|TEMPLATE) \w+ (\w+)\(", text, re.M)
    types = re.findall(r"^(?:}|typedef \w+) (\w+);", text, re.M)
    names = {name: f"boris_{name}{suffix}_" for name in functions + types}
    names |= {name: name + suffix for name in functions if name.startswith("boris_inline_")}
    names |= {"vec3": "boris_vector" + suffix, "real": "float" if single else "double"}
    names |= {"INLINE": "BORIS_INLINE_", "TEMPLATE": "BORIS_INLINE_", "RARELY": ""}
    names |= {"SINGLE": str(int(single))}
    text = re.sub(r"\w+", lambda found: names.get(found[0], found[0]), re.sub(NUMBER, number, text))
    return re.sub(r"\n{3,}", "\n\n", text).strip()


def main(output: str, depfile: str) -> None:
    seen = [HERE / "boris_inline.h.in"]
    forms = kicks(seen)
    table = (LIB / "kernels/build.c").read_text("utf-8")
    sources = re.findall(r'#include "(kernels/kicks/.*)"', table)
    text = "".join(joined(name, seen) for name in [*sources, "inline/arguments.h"])
    header = seen[0].read_text("utf-8")
    for relativistic, form in enumerate(forms):
        text += "".join(public(*each, bool(relativistic)) for each in form.items())
        mark = "@RELATIVISTIC@" if relativistic else "@NEWTONIAN@"
        header = header.replace(mark, f" * KICK is one of: {', '.join(form)}.")
    header = header.replace("@FLOAT32@", in_precision(text, True))
    Path(output).write_text(header.replace("@FLOAT64@", in_precision(text, False)), "utf-8")
    inputs = " ".join(path.as_posix().replace(" ", "\\ ") for path in seen)
    Path(depfile).write_text(f"{output}: {inputs}\n", "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
