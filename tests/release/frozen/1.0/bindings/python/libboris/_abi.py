"""boris.h for ctypes: its structs, callbacks and functions, and the library that has them."""

import os
from ctypes import (
    CDLL,
    CFUNCTYPE,
    Structure,
    c_char_p,
    c_double,
    c_int,
    c_int32,
    c_int64,
    c_size_t,
    c_ssize_t,
    c_void_p,
    sizeof,
)
from pathlib import Path
from typing import Any, TypeVar


class boris_array(Structure):
    _fields_ = (("data", c_void_p), ("stride", c_ssize_t), ("type", c_int32))


class boris_const_array(Structure):
    _fields_ = (("data", c_void_p), ("stride", c_ssize_t), ("type", c_int32))


class boris_particles(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("count", c_size_t),
        ("q_over_m", c_double),
        ("x", boris_array * 3),
        ("v", boris_array * 3),
        ("charge", boris_const_array),
        ("status", c_void_p),
        ("steps_done", c_void_p),
    )


class boris_grid_values(Structure):
    _fields_ = (
        ("data", c_void_p),
        ("count", c_size_t * 3),
        ("stride", c_ssize_t * 3),
        ("stagger", c_double * 3),
        ("type", c_int32),
    )


class boris_grid(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("geometry", c_int32),
        ("order", c_int32),
        ("cells", c_size_t * 3),
        ("guards", c_size_t * 3),
        ("origin", c_double * 3),
        ("spacing", c_double * 3),
        ("periodic", c_int32 * 3),
        ("E", boris_grid_values * 3),
        ("B", boris_grid_values * 3),
    )


class boris_description(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("name", c_char_p),
        ("paper_name", c_char_p),
        ("source", c_char_p),
        ("isa", c_char_p),
        ("step_limit", c_double),
        ("order", c_int32),
        ("evaluations", c_int32),
        ("staggering", c_int32),
        ("symmetric", c_int32),
        ("on_orbit", c_int32),
        ("keeps_volume", c_int32),
        ("relativistic", c_int32),
        ("guiding_centre", c_int32),
    )


class boris_surface(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("shape", c_int32),
        ("direction", c_int32),
        ("record", c_int32),
        ("point", c_double * 3),
        ("vector", c_double * 3),
        ("radius", c_double),
        ("function", c_void_p),
        ("user", c_void_p),
    )


class boris_crossing(Structure):
    _fields_ = (
        ("particle", c_size_t),
        ("surface", c_int32),
        ("direction", c_int32),
        ("t", c_double),
        ("x", c_double * 3),
        ("v", c_double * 3),
    )


class boris_plan(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("surfaces", c_void_p),
        ("surface_count", c_size_t),
        ("end_time", c_void_p),
        ("end_surface", c_void_p),
        ("record_every", c_int64),
        ("record_rows", c_size_t),
        ("record_t", c_void_p),
        ("record_x", c_void_p),
        ("record_v", c_void_p),
        ("max_crossings", c_size_t),
        ("crossings", c_void_p),
        ("crossing_count", c_void_p),
        ("observer", c_void_p),
        ("on_crossing", c_void_p),
        ("progress", c_void_p),
        ("user", c_void_p),
    )


class boris_diagnostics(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("kinetic_energy", c_void_p),
        ("gyrofrequency", c_void_p),
        ("gyroradius", c_void_p),
        ("gyrocentre", c_void_p),
        ("magnetic_moment", c_void_p),
        ("pitch_angle", c_void_p),
    )


class boris_advice(Structure):
    _fields_ = (("struct_size", c_size_t), ("theta", c_double), ("K", c_double), ("dt", c_double))


class boris_centre(Structure):
    _fields_ = (
        ("x", c_double * 3),
        ("v_parallel", c_double),
        ("v_perp", c_double),
        ("mu", c_double),
        ("q_over_m", c_double),
        ("internal", c_int64 * 13),
    )


class boris_centres(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("count", c_size_t),
        ("data", c_void_p),
        ("status", c_void_p),
        ("steps_done", c_void_p),
    )


boris_field_fn = CFUNCTYPE(c_int, c_void_p, c_double, c_void_p, c_void_p, c_void_p)
boris_batch_field_fn = CFUNCTYPE(c_int, c_void_p, c_double, c_size_t, c_void_p, c_void_p, c_void_p)
boris_surface_fn = CFUNCTYPE(c_int, c_void_p, c_double, c_size_t, c_void_p, c_void_p, c_void_p)
boris_observer_fn = CFUNCTYPE(
    c_int, c_void_p, c_size_t, c_double, c_size_t, c_void_p, c_void_p, c_void_p
)
boris_crossing_fn = CFUNCTYPE(c_int, c_void_p, c_void_p)
boris_progress_fn = CFUNCTYPE(c_int, c_void_p, c_double)

# The result, and then the arguments.
FUNCTIONS: dict[str, tuple[Any, ...]] = {
    "boris_version": (c_int,),
    "boris_last_error": (c_char_p,),
    "boris_last_callback_result": (c_int,),
    "boris_status_text": (c_char_p, c_int32),
    "boris_field_create_callback": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_field_create_batch_callback": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_field_create_uniform": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_field_create_gradient": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_field_create_dipole": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_field_create_line_current": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_field_create_mirror": (c_int, c_double, c_double, c_void_p),
    "boris_field_create_tokamak": (c_int, c_double, c_double, c_double, c_void_p),
    "boris_field_create_grid": (c_int, c_void_p, c_void_p),
    "boris_field_create_map": (c_int, c_void_p, c_void_p),
    "boris_field_create_sum": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_field_destroy": (None, c_void_p),
    "boris_field_evaluate": (c_int, c_void_p, c_double, c_size_t, c_void_p, c_void_p, c_void_p),
    "boris_solver_name": (c_char_p, c_size_t),
    "boris_solver_create": (c_int, c_char_p, c_void_p),
    "boris_solver_create_scheme": (c_int, c_char_p, c_size_t, c_void_p, c_void_p, c_void_p),
    "boris_solver_destroy": (None, c_void_p),
    "boris_solver_describe": (c_int, c_void_p, c_void_p),
    "boris_solver_set_field": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_solver_set_batch_field": (c_int, c_void_p, c_void_p, c_void_p),
    "boris_solver_use_field": (c_int, c_void_p, c_void_p),
    "boris_solver_set_light_speed": (c_int, c_void_p, c_double),
    "boris_solver_set_magnetic_factor": (c_int, c_void_p, c_double),
    "boris_solver_set_velocity_scale": (c_int, c_void_p, c_double),
    "boris_solver_set_threads": (c_int, c_void_p, c_int),
    "boris_advance": (c_int, c_void_p, c_void_p, c_double, c_double, c_int64),
    "boris_advance_one": (
        c_int,
        c_void_p,
        c_double,
        c_void_p,
        c_void_p,
        c_double,
        c_double,
        c_int64,
    ),
    "boris_stagger": (c_int, c_void_p, c_void_p, c_double, c_double),
    "boris_unstagger": (c_int, c_void_p, c_void_p, c_double, c_double),
    "boris_drift": (c_int, c_void_p, c_void_p, c_double),
    "boris_kick": (c_int, c_void_p, c_void_p, c_void_p, c_void_p, c_double),
    "boris_half_kick": (c_int, c_void_p, c_void_p, c_void_p, c_void_p, c_double, c_int32),
    "boris_kick_drift": (c_int, c_void_p, c_void_p, c_void_p, c_void_p, c_double, c_double),
    "boris_kick_drift_gamma": (
        c_int,
        c_void_p,
        c_void_p,
        c_void_p,
        c_void_p,
        c_double,
        c_double,
        c_void_p,
    ),
    "boris_kick_one": (c_int, c_void_p, c_double, c_void_p, c_void_p, c_void_p, c_double),
    "boris_count_steps": (c_int, c_double, c_double, c_double, c_void_p),
    "boris_trace": (c_int, c_void_p, c_void_p, c_double, c_double, c_double, c_void_p),
    "boris_diagnose": (c_int, c_void_p, c_void_p, c_double, c_void_p),
    "boris_advise_step": (
        c_int,
        c_void_p,
        c_void_p,
        c_double,
        c_double,
        c_double,
        c_double,
        c_void_p,
    ),
    "boris_centres_from_particles": (c_int, c_void_p, c_void_p, c_void_p, c_double),
    "boris_centres_from_pitch": (
        c_int,
        c_void_p,
        c_void_p,
        c_double,
        c_void_p,
        c_void_p,
        c_void_p,
        c_double,
    ),
    "boris_centres_to_particles": (c_int, c_void_p, c_void_p, c_void_p, c_void_p, c_double),
    "boris_centres_trace": (c_int, c_void_p, c_void_p, c_double, c_double, c_double, c_void_p),
}

lib = CDLL(os.environ.get("BORIS_LIBRARY") or str(Path(__file__).with_name("libboris.so")))
for _name, (_result, *_arguments) in FUNCTIONS.items():
    getattr(lib, _name).restype = _result
    getattr(lib, _name).argtypes = _arguments

Growable = TypeVar("Growable", bound=Structure)


def sized(kind: type[Growable], **members: Any) -> Growable:
    """A struct that starts with its size."""
    return kind(struct_size=sizeof(kind), **members)
