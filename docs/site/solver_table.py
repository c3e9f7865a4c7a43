"""Prints the table in choosing.md, from the library's own descriptions."""

import itertools

import libboris

STAGGERING = ["", "x", "v"]


def main() -> None:
    solvers = [libboris.Solver(name).describe() for name in libboris.solver_names()]
    print(
        "| Scheme | Order | Evaluations | Half a step behind | Symmetric | Kicks | On-orbit "
        "| Relativistic |"
    )
    print("| --- | --: | --: | --- | --- | --- | --- | --- |")
    kicks = [each.name.split("/")[0] for each in solvers if each.name.endswith("/2B")]
    letters = {kick: "M" if kick == "exact" else kick[0].upper() for kick in kicks}
    for scheme, members in itertools.groupby(solvers, lambda each: each.name.split("/")[-1]):
        group = list(members)
        first = group[0]
        chosen = group, [d for d in group if d.on_orbit], [d for d in group if d.relativistic]
        lists = [" ".join(letters.get(d.name.split("/")[0], "") for d in each) for each in chosen]
        if "/" not in first.name:  # It is named alone, and has no choice of kick.
            lists = ["", "yes" * first.on_orbit, "yes" * first.relativistic]
        cells = [f"`{scheme}`", first.order, first.evaluations, STAGGERING[first.staggering]]
        print("|", " | ".join(map(str, [*cells, "yes" * first.symmetric, *lists])), "|")


if __name__ == "__main__":
    main()
