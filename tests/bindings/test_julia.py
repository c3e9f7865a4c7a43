"""The Julia package, read without Julia: its syntax, and its picture of the C interface."""

import header
import pytest
import tree_sitter
import tree_sitter_julia

API = header.read()
FILES = sorted((header.ROOT / "bindings/julia").rglob("*.jl"))
PARSER = tree_sitter.Parser(tree_sitter.Language(tree_sitter_julia.language()))
TREES = {path.name: PARSER.parse(path.read_bytes()).root_node for path in FILES}
BASES = {
    "double": "Cdouble",
    "int": "Cint",
    "size_t": "Csize_t",
    "ptrdiff_t": "Cptrdiff_t",
    "int32_t": "Int32",
    "int64_t": "Int64",
    "void": "Cvoid",
}


def spelt(kind):
    if kind.base in API.callbacks:
        return "Ptr{Cvoid}"
    if kind.base == "char":
        return "Cstring"
    name = "Cvoid" if kind.base in API.handles else BASES.get(kind.base, kind.base)
    if kind.pointers:
        return "Ptr{" * kind.pointers + name + "}" * kind.pointers
    return f"NTuple{{{kind.length},{name}}}" if kind.length else name


def nodes(kind, roots=None):
    for node in TREES.values() if roots is None else roots:
        if node.type == kind:
            yield node
        yield from nodes(kind, node.named_children)


def text(node):
    return node.text.decode()


def calls(kind="call_expression"):
    """Each call's name and arguments."""
    return [(text(n.named_children[0]), n.named_children[-1].named_children) for n in nodes(kind)]


def signature(function):
    return spelt(function.result), [spelt(kind) for kind in function.parameters.values()]


@pytest.mark.parametrize("name", TREES)
def test_syntax(name):
    assert not TREES[name].has_error


def test_each_ccall_matches_the_header():
    found = {}
    for name, arguments in calls():
        if name == "ccall":
            symbol, result, types, *values = arguments
            found[text(symbol).removeprefix("address(:")[:-1]] = (
                (text(result), [text(each) for each in types.named_children]),
                [text(each) for each in values],
            )
    assert found == {name: (signature(f), list(f.parameters)) for name, f in API.functions.items()}


def test_each_cfunction_matches_its_callback_type():
    kinds = {"point": "field", "batch": "batch_field"}
    found = {}
    for name, arguments in calls("macrocall_expression"):
        if name == "@cfunction":
            function, result, types = arguments
            short = text(function).removesuffix("_callback")
            found[f"boris_{kinds.get(short, short)}_fn"] = (
                text(result),
                [text(t) for t in types.named_children],
            )
    assert found == {name: signature(function) for name, function in API.callbacks.items()}


def test_structs_and_constants_match_the_header():
    structs = {}
    for node in nodes("struct_definition", [TREES["structs.jl"]]):
        name, *members = (line.strip() for line in text(node).splitlines()[:-1])
        structs[name.split()[1]] = [member.replace("_::", "::") for member in members]
    assert structs == {
        name: [f"{member}::{spelt(kind)}" for member, kind in members.items()]
        for name, members in API.structs.items()
    }
    constants = [text(node).split() for node in nodes("const_statement", [TREES["structs.jl"]])]
    assert {f"BORIS_{words[1]}": int(words[3]) for words in constants} == API.constants


def test_each_use_of_a_struct_or_function_has_the_right_number_of_arguments():
    counts = {name: len(members) for name, members in API.structs.items()}
    counts |= {name: len(function.parameters) for name, function in API.functions.items()}
    uses = [(name, given) for name, given in calls() if name in counts]
    assert len(uses) > len(API.functions)
    for name, given in uses:
        assert len(given) == counts[name] or given[-1].type == "splat_expression", name
