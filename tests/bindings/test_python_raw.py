"""The generated ctypes layer agrees with the C compiler, now and when the header grows."""

import ctypes
import importlib
import subprocess
import sys

import emit_python
import header
import pytest

ADDITIONS = """
enum { BORIS_RED = -2, BORIS_GREEN = 7 };
typedef struct boris_pair { int8_t a; uint16_t b[3]; float c; } boris_pair;
typedef double (*boris_new_fn)(void *user, boris_pair pair, const uint8_t *bytes);
typedef struct boris_new {
    uint8_t small; boris_pair pairs[2]; uint32_t middle; const boris_grid *grid; int16_t tiny;
    const boris_field *fields[3]; boris_new_fn function; uint64_t large; char tag[5];
    const char *names[2]; boris_solver **solver; int last;
} boris_new;
/** @since 1.9 */
BORIS_API uint64_t boris_make(boris_pair pair, const char *names[2], boris_new_fn function);
"""


def grown(folder, additions):
    """The raw layer of a header with more in it, as the package `grown` in this folder."""
    text = header.PATH.read_text("utf-8").replace(
        "    BORIS_STOP_STATE =", "    BORIS_STOP_TIRED = 99,\n    BORIS_STOP_STATE ="
    )
    (folder / "boris.h").write_text(text + additions, "utf-8")
    api = header.read(folder / "boris.h")
    (folder / "grown").mkdir()
    for name, source in emit_python.emit(api).items():
        (folder / "grown" / name.rpartition("/")[2]).write_text(source, "utf-8")
    return api


def check_against_the_compiler(api, path, structs, constants, folder):
    claims = {name: getattr(constants, name) for name in api.constants}
    for name, members in api.structs.items():
        struct = getattr(structs, name)
        claims[f"sizeof({name})"] = ctypes.sizeof(struct)
        claims[f"_Alignof({name})"] = ctypes.alignment(struct)
        assert [member for member, _ in struct._fields_] == list(members)
        for member, kind in struct._fields_:
            claims[f"offsetof({name}, {member})"] = getattr(struct, member).offset
            value = f"(({name} *)0)->{member}"
            claims[f"sizeof {value}"] = ctypes.sizeof(kind)
            if issubclass(kind, ctypes.Array):
                kind, value = kind._type_, f"{value}[0]"
            if getattr(kind, "_type_", "P") in "bBhHiIlLqQfd":
                claims[f"(__typeof__({value}))-1 < 0"] = int(kind(-1).value < 0)
                claims[f"(__typeof__({value}))0.5 != 0"] = int(kind._type_ in "fd")
    lines = [f'_Static_assert(({claim}) == {n}, "");' for claim, n in claims.items()]
    (folder / "claims.c").write_text("\n".join([f'#include "{path}"', *lines]))
    subprocess.run(["cc", "-fsyntax-only", folder / "claims.c"], check=True)


def test_sizes_offsets_and_values(libboris, tmp_path):
    check_against_the_compiler(header.read(), header.PATH, libboris._abi, libboris._abi, tmp_path)


def test_additions_to_the_header_need_no_edit(tmp_path, monkeypatch):
    api = grown(tmp_path, ADDITIONS)
    monkeypatch.syspath_prepend(tmp_path)
    structs, constants, functions, enums = (
        importlib.import_module(f"grown.{name}")
        for name in ("_structs", "_constants", "_functions", "constants")
    )
    check_against_the_compiler(api, tmp_path / "boris.h", structs, constants, tmp_path)
    pair, pointer = structs.boris_pair, ctypes.c_void_p
    assert functions.FUNCTIONS["boris_make"] == (ctypes.c_uint64, pair, pointer, pointer)
    assert structs.boris_new_fn is ctypes.CFUNCTYPE(ctypes.c_double, pointer, pair, pointer)
    assert (constants.BORIS_RED, enums.Stop.TIRED) == (-2, 99)
    for command in (["check"], ["format", "--diff"]):
        options = ["--no-cache", "--config", header.ROOT / "ruff.toml", tmp_path / "grown"]
        subprocess.run([sys.executable, "-m", "ruff", *command, *options], check=True)


@pytest.mark.parametrize(
    ("member", "words"),
    [
        ("double m[3][3]", "flat"),
        ("int flag : 1", "bit field"),
        ("long double x", "no ctypes form"),
    ],
)
def test_what_cannot_be_mirrored_is_refused(tmp_path, member, words):
    with pytest.raises(ValueError, match=words):
        grown(tmp_path, f"typedef struct boris_odd {{ {member}; }} boris_odd;")
