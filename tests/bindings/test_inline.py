"""The installed header of inline kicks, in each language that it claims, against the library."""

import ctypes
import shutil
from pathlib import Path

import numpy as np
import pytest
from conftest import lacking

HERE = Path(__file__).parent
N, H, C, RATIO = 64, 0.7, 1.5, 1e-3
RANDOM = np.random.default_rng(1).uniform(-1, 1, (3, N, 3))
STRICT = ["-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Wdouble-promotion"]


@pytest.fixture(scope="module")
def cases(libboris):
    """Each kick that the library lists: its call on u, E and B, its inputs and its results."""
    found = {}
    for name in libboris.solver_names():
        kick, _, scheme = name.partition("/")
        if scheme != "2B":
            continue
        function = "boris_inline_" + kick.replace("-", "_")
        found[f"{function}@(u, E, B, h)"] = kick, {}
        if libboris.Solver(name).describe().relativistic:
            found[f"{function}_relativistic@(u, E, B, h, c)"] = kick, {"light_speed": C}
    lose = "boris_inline_radiation@({}, E, B, h, c, ratio)"
    call = lose.format(f"boris_inline_vay_relativistic@({lose.format('u')}, E, B, h, c)")
    found[call] = "vay", {"light_speed": C, "radiation_time": RATIO * H}

    def pushed(kick, options):
        given = (
            RANDOM
            * np.array([1, 1, 1 if kick == "chin" or len(options) > 1 else 20])[:, None, None]
        )
        u = given[0].copy()
        libboris.Solver(kick, **options).kick(libboris.Particles(None, u, 1.0), *given[1:], H)
        return given, u

    assert len(found) >= 11
    return {call: pushed(*how) for call, how in found.items()}


def source(cases, dtype, head, memory, loop):
    """A function that applies case k to element i of block k."""
    real, suffix = ("float", "_f32") if dtype == np.float32 else ("double", "")
    lines = ["#include <boris_inline.h>", f"typedef boris_vector{suffix} vector;"]
    lines += [f"{head} void kick({memory} const vector *given, {memory} vector *out) {{"]
    lines += [f"const {real} h = ({real}){H}, c = {C}, ratio = ({real}){RATIO};"]
    for k, call in enumerate(cases):
        inputs = (f"{name} = given[{(3 * k + j) * N} + i]" for j, name in enumerate("uEB"))
        lines += [f"{{ {loop} {{ const vector {', '.join(inputs)};"]
        lines += [f"out[{k * N} + i] = {call.replace('@', suffix)}; }} }}"]
    return "\n".join([*lines, "}\n"])


def inputs(cases, dtype):
    return np.array([given for given, _ in cases.values()], dtype)


def assert_agrees(cases, found, dtype):
    # Rounding, magnified by turns of up to 24 radians.
    for (call, (_, want)), got in zip(cases.items(), found.reshape(-1, N, 3), strict=True):
        assert np.abs(got - want).max() < 100 * np.finfo(dtype).eps, call


each_precision = pytest.mark.parametrize("dtype", [np.float64, np.float32])


@each_precision
@pytest.mark.parametrize(
    "compiler",
    [
        "gcc -xc -std=c99 -O0",
        "gcc -xc -std=c99 -O3 -march=native -ffast-math",
        "clang -xc -std=c99 -O3 -march=native -ffast-math",
        "g++ -xc++ -std=c++11 -O1",
        "clang++ -xc++ -std=c++11 -O0",
    ],
)
def test_on_the_processor_without_linking(host, cases, compiler, dtype):
    head = 'extern "C"' * ("++" in compiler)
    (host.folder / "a").write_text(source(cases, dtype, head, "", f"for (int i = 0; i < {N}; i++)"))
    host.run(
        *compiler.split(), *STRICT, "-Werror", *host.pkg_config("--cflags"), "-fPIC", "-c", "a"
    )
    host.run("cc", "-shared", "a.o", "-Wl,--no-undefined", "-lm", "-o", "a.so")
    given, found = inputs(cases, dtype), np.zeros((len(cases), N, 3), dtype)
    ctypes.CDLL(str(host.folder / "a.so")).kick(given.ctypes, found.ctypes)
    assert_agrees(cases, found, dtype)


def test_a_step_beyond_the_limit_gives_nan(host):
    (host.folder / "a.c").write_text(
        "#include <boris_inline.h>\nint main(void) { const boris_vector a = {0, 0, 1};\n"
        "return !isnan(boris_inline_chin(a, a, a, 2.1).x) || boris_inline_chin(a, a, a, 2).z != 3;}"
    )
    host.run(host.build("cc", "a.c"))


@each_precision
def test_on_opencl(host, cases, dtype):
    kernel = source(cases, dtype, "__kernel", "__global", "const size_t i = get_global_id(0);")
    (host.folder / "kick.cl").write_text(kernel)
    inputs(cases, dtype).tofile(host.folder / "given")
    host.run("cc", "-Wall", "-Werror", HERE / "opencl_host.c", "-lOpenCL", "-o", "program")
    options = f"-I{host.prefix / 'include'} -cl-opt-disable"
    done = host.attempt("./program", options, str(N), POCL_CACHE_DIR=str(host.folder))
    if "unknown target CPU" in done.stdout + done.stderr:
        lacking("this system's PoCL is older than its processor")
    assert done.returncode == 0, done.stdout + done.stderr
    assert_agrees(cases, np.fromfile(host.folder / "found", dtype), dtype)


@pytest.mark.skipif(not shutil.which("nvcc"), reason="there is no nvcc")
@each_precision
def test_cuda_compiles(host, cases, dtype):
    kernel = source(cases, dtype, "__global__", "", "const unsigned i = threadIdx.x;")
    (host.folder / "kick.cu").write_text(kernel)
    host.run(
        "nvcc", "-Werror=all-warnings", *host.pkg_config("--cflags"), "-c", "--keep", "kick.cu"
    )
    assert (".f64" in (host.folder / "kick.ptx").read_text()) == (dtype == np.float64)
