"""The linker's version script: each function in the node of the release that added it."""

import header


def emit(api: header.Header) -> dict[str, str]:
    lines = ["/* Made from include/boris.h by ./dev generate. A released node never changes. */"]
    versions = {function.since for function in api.functions.values()}
    former = ""
    for version in sorted(versions, key=lambda text: [int(part) for part in text.split(".")]):
        names = sorted(name for name, each in api.functions.items() if each.since == version)
        lines += [f"BORIS_{version} {{", "global:", *(f"    {name};" for name in names)]
        lines += [f"}} BORIS_{former};"] if former else ["local:", "    *;", "};"]
        former = version
    return {"lib/boris.map": "\n".join(lines) + "\n"}
