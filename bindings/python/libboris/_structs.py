# Made from include/boris.h by ./dev generate. Do not edit.
"""The structs and callback types of boris.h."""

import ctypes as ct


class boris_array(ct.Structure):
    _fields_ = (("data", ct.c_void_p), ("stride", ct.c_ssize_t), ("type", ct.c_int32))


class boris_const_array(ct.Structure):
    _fields_ = (("data", ct.c_void_p), ("stride", ct.c_ssize_t), ("type", ct.c_int32))


class boris_particles(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("count", ct.c_size_t),
        ("q_over_m", ct.c_double),
        ("x", boris_array * 3),
        ("v", boris_array * 3),
        ("charge", boris_const_array),
        ("status", ct.c_void_p),
        ("steps_done", ct.c_void_p),
    )


class boris_grid_values(ct.Structure):
    _fields_ = (
        ("data", ct.c_void_p),
        ("count", ct.c_size_t * 3),
        ("stride", ct.c_ssize_t * 3),
        ("stagger", ct.c_double * 3),
        ("type", ct.c_int32),
    )


class boris_grid(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("geometry", ct.c_int32),
        ("order", ct.c_int32),
        ("cells", ct.c_size_t * 3),
        ("guards", ct.c_size_t * 3),
        ("origin", ct.c_double * 3),
        ("spacing", ct.c_double * 3),
        ("periodic", ct.c_int32 * 3),
        ("E", boris_grid_values * 3),
        ("B", boris_grid_values * 3),
    )


class boris_axis(ct.Structure):
    _fields_ = (("count", ct.c_size_t), ("nodes", ct.c_void_p))


class boris_mesh(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("geometry", ct.c_int32),
        ("order", ct.c_int32),
        ("periods", ct.c_int32),
        ("axes", boris_axis * 3),
        ("E", boris_grid_values * 3),
        ("B", boris_grid_values * 3),
    )


class boris_description(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("paper_name", ct.c_char_p),
        ("source", ct.c_char_p),
        ("isa", ct.c_char_p),
        ("step_limit", ct.c_double),
        ("order", ct.c_int32),
        ("evaluations", ct.c_int32),
        ("staggering", ct.c_int32),
        ("symmetric", ct.c_int32),
        ("on_orbit", ct.c_int32),
        ("keeps_volume", ct.c_int32),
        ("relativistic", ct.c_int32),
        ("guiding_centre", ct.c_int32),
    )


class boris_grid_output(ct.Structure):
    _fields_ = (
        ("data", ct.c_void_p),
        ("count", ct.c_size_t * 3),
        ("stride", ct.c_ssize_t * 3),
        ("stagger", ct.c_double * 3),
        ("type", ct.c_int32),
    )


class boris_pic(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("grid", ct.c_void_p),
        ("current", boris_grid_output * 3),
        ("weight", boris_const_array),
        ("weight_scale", ct.c_void_p),
        ("weight_by_charge", ct.c_int32),
        ("gather", ct.c_int32),
        ("ordering", ct.c_int32),
        ("cell", boris_array * 3),
        ("inverse_gamma", boris_array),
        ("mid_position", boris_array * 3),
        ("mid_energy", boris_array),
    )


class boris_surface(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("shape", ct.c_int32),
        ("direction", ct.c_int32),
        ("record", ct.c_int32),
        ("point", ct.c_double * 3),
        ("vector", ct.c_double * 3),
        ("radius", ct.c_double),
        ("function", ct.c_void_p),
        ("user", ct.c_void_p),
        ("vertices", ct.c_void_p),
        ("vertex_count", ct.c_size_t),
        ("is_static", ct.c_int64),
    )


class boris_crossing(ct.Structure):
    _fields_ = (
        ("particle", ct.c_size_t),
        ("surface", ct.c_int32),
        ("direction", ct.c_int32),
        ("t", ct.c_double),
        ("x", ct.c_double * 3),
        ("v", ct.c_double * 3),
    )


class boris_plan(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("surfaces", ct.c_void_p),
        ("surface_count", ct.c_size_t),
        ("end_time", ct.c_void_p),
        ("end_surface", ct.c_void_p),
        ("record_every", ct.c_int64),
        ("record_rows", ct.c_size_t),
        ("record_t", ct.c_void_p),
        ("record_x", ct.c_void_p),
        ("record_v", ct.c_void_p),
        ("max_crossings", ct.c_size_t),
        ("crossings", ct.c_void_p),
        ("crossing_count", ct.c_void_p),
        ("observer", ct.c_void_p),
        ("on_crossing", ct.c_void_p),
        ("progress", ct.c_void_p),
        ("user", ct.c_void_p),
        ("tolerance", ct.c_double),
        ("max_steps", ct.c_int64),
        ("start_times", ct.c_void_p),
        ("record_times", ct.c_void_p),
        ("evaluations", ct.c_void_p),
        ("top_speed", ct.c_void_p),
        ("record_is_centre", ct.c_void_p),
    )


class boris_diagnostics(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("kinetic_energy", ct.c_void_p),
        ("gyrofrequency", ct.c_void_p),
        ("gyroradius", ct.c_void_p),
        ("gyrocentre", ct.c_void_p),
        ("magnetic_moment", ct.c_void_p),
        ("pitch_angle", ct.c_void_p),
    )


class boris_advice(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("theta", ct.c_double),
        ("K", ct.c_double),
        ("dt", ct.c_double),
    )


class boris_centre(ct.Structure):
    _fields_ = (
        ("x", ct.c_double * 3),
        ("v_parallel", ct.c_double),
        ("v_perp", ct.c_double),
        ("mu", ct.c_double),
        ("q_over_m", ct.c_double),
        ("internal", ct.c_int64 * 13),
    )


class boris_centres(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("count", ct.c_size_t),
        ("data", ct.c_void_p),
        ("status", ct.c_void_p),
        ("steps_done", ct.c_void_p),
    )


boris_field_fn = ct.CFUNCTYPE(
    ct.c_int,
    ct.c_void_p,
    ct.c_double,
    ct.c_void_p,
    ct.c_void_p,
    ct.c_void_p,
)
boris_batch_field_fn = ct.CFUNCTYPE(
    ct.c_int,
    ct.c_void_p,
    ct.c_double,
    ct.c_size_t,
    ct.c_void_p,
    ct.c_void_p,
    ct.c_void_p,
)
boris_timed_field_fn = ct.CFUNCTYPE(
    ct.c_int,
    ct.c_void_p,
    ct.c_size_t,
    ct.c_void_p,
    ct.c_void_p,
    ct.c_void_p,
    ct.c_void_p,
)
boris_progress_fn = ct.CFUNCTYPE(ct.c_int, ct.c_void_p, ct.c_double)
boris_surface_fn = ct.CFUNCTYPE(
    ct.c_int,
    ct.c_void_p,
    ct.c_double,
    ct.c_size_t,
    ct.c_void_p,
    ct.c_void_p,
    ct.c_void_p,
)
boris_observer_fn = ct.CFUNCTYPE(
    ct.c_int,
    ct.c_void_p,
    ct.c_size_t,
    ct.c_double,
    ct.c_size_t,
    ct.c_void_p,
    ct.c_void_p,
    ct.c_void_p,
)
boris_crossing_fn = ct.CFUNCTYPE(ct.c_int, ct.c_void_p, ct.c_void_p)
