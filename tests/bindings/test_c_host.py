"""C and C++ hosts: old dialects can use the header, and the library costs none of them a core."""

import os
from pathlib import Path

import pytest

HOSTS = Path(__file__).parent / "hosts"
CORES = os.sched_getaffinity(0)


@pytest.mark.parametrize(
    "compiler",
    ["gcc -std=c99", "clang -std=c99", "g++ -std=c++11 -xc++", "clang++ -std=c++11 -xc++"],
)
def test_the_initialisers_find_every_type(host, compiler):
    strict = ["-pedantic-errors", "-Wall", "-Wextra", "-Werror"]
    assert host.run(host.build(*compiler.split(), *strict, HOSTS / "initialisers.c")) == "done\n"


@pytest.mark.skipif(len(CORES) < 2, reason="one core cannot be taken away")
@pytest.mark.parametrize("compiler", ["gcc", "gcc -fopenmp", "clang -fopenmp"])
def test_a_bound_host_keeps_its_cores_and_the_second_thread_gets_another(host, compiler):
    program = host.build(*compiler.split(), "-pthread", HOSTS / "cores.c")
    places = ",".join(f"{{{core}}}" for core in sorted(CORES))
    settings = {"OMP_PROC_BIND": "true", "OMP_PLACES": places, "OMP_NUM_THREADS": str(len(CORES))}
    lines = host.run(program, **settings).splitlines()
    whole_host, caller, second = ({int(core) for core in line.split()} for line in lines)
    assert whole_host == CORES
    if "-fopenmp" in compiler:
        assert len(caller) == 1 and second and caller.isdisjoint(second)
    else:
        assert caller == CORES and second and second <= CORES
