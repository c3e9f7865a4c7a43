"""The Julia package under a real Julia, and its generated layer against the C compiler."""

import os
import shutil
import subprocess

import emit_julia
import header
import pytest

PACKAGE = header.ROOT / "bindings/julia"
WIDTHS = [f"{sign}int{bits}_t" for sign in ("", "u") for bits in (8, 16, 32, 64)]
NEW_MEMBERS = f"""
    {"".join(f"{name} new_{name};" for name in WIDTHS)}
    float end; int8_t bytes[3]; boris_array nested, row[2]; const boris_surface *pointed;
    const boris_field *handle, *handles[2]; boris_progress_fn callback; const char *text;
"""
NEW_DECLARATIONS = """
enum { BORIS_NEW = -7 };
typedef int (*boris_new_fn)(void *user, float end);
typedef struct boris_new { uint8_t first; boris_grid grid; boris_new_fn function; } boris_new;
/** @since 9.9 */
BORIS_API uint64_t boris_call_new(const boris_new *end, uint16_t local);
"""


def run(*command, **env):
    done = subprocess.run(command, env=os.environ | env, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def grown(tmp_path):
    """A copy of the package, generated from a header in which every struct that may grow has."""
    text = header.PATH.read_text("utf-8")
    for name, members in header.read().structs.items():
        if "struct_size" in members:
            text = text.replace(f"}} {name};", f"uint16_t appended[3];\n}} {name};")
    text = text.replace("} boris_plan;", NEW_MEMBERS + "} boris_plan;")
    text = text.replace("#ifdef __cplusplus\n}\n", NEW_DECLARATIONS + "#ifdef __cplusplus\n}\n")
    (tmp_path / "boris.h").write_text(text, "utf-8")
    shutil.copytree(PACKAGE, tmp_path / "bindings/julia")
    for name, made in emit_julia.emit(header.read(tmp_path / "boris.h")).items():
        (tmp_path / name).write_text(made, "utf-8")
    return tmp_path


def test_the_suite(julia):
    assert "Test Summary" in julia(f"--project={PACKAGE}", PACKAGE / "test/suite.jl")


def compare_with_c(julia, include, package, folder):
    """Both print each constant, each struct's size and alignment, and each member's place."""
    api = header.read(include / "boris.h")
    facts = {name: f"Boris.{name.removeprefix('BORIS_')}" for name in api.constants}
    for name, members in api.structs.items():
        facts[f"sizeof({name})"] = f"sizeof(Boris.{name})"
        facts[f"_Alignof({name})"] = f"Base.datatype_alignment(Boris.{name})"
        for index, member in enumerate(members, 1):
            facts[f"offsetof({name}, {member})"] = f"fieldoffset(Boris.{name}, {index})"
            facts[f"sizeof((({name} *)0)->{member})"] = f"sizeof(fieldtype(Boris.{name}, {index}))"
    prints = "".join(f'printf("%lld\\n", (long long)({fact}));\n' for fact in facts)
    (folder / "facts.c").write_text(
        f"#include <boris.h>\n#include <stdio.h>\nint main() {{{prints}}}"
    )
    run("cc", f"-I{include}", folder / "facts.c", "-o", folder / "facts")
    lines = ["import Boris", *(f"println({fact})" for fact in facts.values())]
    (folder / "facts.jl").write_text("\n".join(lines))
    found = julia(f"--project={package}", "--compile=min", folder / "facts.jl")
    expected = run(folder / "facts")
    assert dict(zip(facts, found.split(), strict=True)) == dict(
        zip(facts, expected.split(), strict=True)
    )


def test_c_agrees_with_the_layouts(julia, tmp_path):
    compare_with_c(julia, header.PATH.parent, PACKAGE, tmp_path)


def test_a_grown_header_needs_no_hand_edit(julia, grown):
    package = grown / "bindings/julia"
    compare_with_c(julia, grown, package, grown)
    julia(f"--project={package}", "-O0", package / "test/runtests.jl")
    (grown / "new.c").write_text(
        '#include "boris.h"\nuint64_t boris_call_new(const boris_new *new, uint16_t n) {'
        "return (1ULL << 63) + new->first + new->function(0, n); }"
    )
    run("cc", "-shared", "-fPIC", grown / "new.c", "-o", grown / "new.so")
    script = """import Boris
        half(user, x) = Cint(x / 2)
        new = Boris.boris_new(first = 200, function_ = Boris.@boris_new_fn(half))
        print(Boris.boris_call_new(Ref(new), 60000))"""
    found = julia(f"--project={package}", "-e", script, BORIS_LIBRARY=str(grown / "new.so"))
    assert int(found) == 2**63 + 200 + 30000
