# The constants and structs of boris.h. `function` is a reserved word, hence `function_`.

const VERSION_MAJOR = 1
const VERSION_MINOR = 0
const VERSION_PATCH = 0
const VERSION_NUMBER = 10000
const OK = 0
const ERROR_NULL = 1
const ERROR_NAME = 2
const ERROR_TYPE = 3
const ERROR_STRIDE = 4
const ERROR_STRUCT_SIZE = 5
const ERROR_VALUE = 6
const ERROR_SIZE = 7
const ERROR_NO_FIELD = 8
const ERROR_UNSUPPORTED = 9
const ERROR_MEMORY = 10
const ERROR_CALLBACK = 11
const ERROR_CANCELLED = 12
const ERROR_STOPPED = 13
const STOP_STATE = 1
const STOP_FIELD = 2
const STOP_OVERFLOW = 3
const STOP_STEP_LIMIT = 4
const STOP_OUTSIDE = 5
const STOP_INTERRUPTED = 6
const STOP_SURFACE = 7
const STOP_EDGE = 8
const STOP_FULL = 9
const STOP_NONADIABATIC = 10
const F64 = 0
const F32 = 1
const I32 = 2
const I16 = 3
const CARTESIAN = 0
const AXISYMMETRIC = 1
const SYNCHRONOUS = 0
const STAGGERED_POSITION = 1
const STAGGERED_VELOCITY = 2
const FIRST_HALF = 1
const SECOND_HALF = 2
const BOX = 1
const SPHERE = 2
const PLANE = 3
const FUNCTION = 4
const EITHER_WAY = 0
const OUTWARDS = 1
const INWARDS = -1

struct boris_array
    data::Ptr{Cvoid}
    stride::Cptrdiff_t
    type::Int32
end

struct boris_const_array
    data::Ptr{Cvoid}
    stride::Cptrdiff_t
    type::Int32
end

struct boris_particles
    struct_size::Csize_t
    count::Csize_t
    q_over_m::Cdouble
    x::NTuple{3,boris_array}
    v::NTuple{3,boris_array}
    charge::boris_const_array
    status::Ptr{Int32}
    steps_done::Ptr{Int64}
end

struct boris_grid_values
    data::Ptr{Cvoid}
    count::NTuple{3,Csize_t}
    stride::NTuple{3,Cptrdiff_t}
    stagger::NTuple{3,Cdouble}
    type::Int32
end

struct boris_grid
    struct_size::Csize_t
    geometry::Int32
    order::Int32
    cells::NTuple{3,Csize_t}
    guards::NTuple{3,Csize_t}
    origin::NTuple{3,Cdouble}
    spacing::NTuple{3,Cdouble}
    periodic::NTuple{3,Int32}
    E::NTuple{3,boris_grid_values}
    B::NTuple{3,boris_grid_values}
end

struct boris_description
    struct_size::Csize_t
    name::Cstring
    paper_name::Cstring
    source::Cstring
    isa::Cstring
    step_limit::Cdouble
    order::Int32
    evaluations::Int32
    staggering::Int32
    symmetric::Int32
    on_orbit::Int32
    keeps_volume::Int32
    relativistic::Int32
    guiding_centre::Int32
end

struct boris_surface
    struct_size::Csize_t
    shape::Int32
    direction::Int32
    record::Int32
    point::NTuple{3,Cdouble}
    vector::NTuple{3,Cdouble}
    radius::Cdouble
    function_::Ptr{Cvoid}
    user::Ptr{Cvoid}
end

struct boris_crossing
    particle::Csize_t
    surface::Int32
    direction::Int32
    t::Cdouble
    x::NTuple{3,Cdouble}
    v::NTuple{3,Cdouble}
end

struct boris_plan
    struct_size::Csize_t
    surfaces::Ptr{boris_surface}
    surface_count::Csize_t
    end_time::Ptr{Cdouble}
    end_surface::Ptr{Int32}
    record_every::Int64
    record_rows::Csize_t
    record_t::Ptr{Cdouble}
    record_x::Ptr{Cdouble}
    record_v::Ptr{Cdouble}
    max_crossings::Csize_t
    crossings::Ptr{boris_crossing}
    crossing_count::Ptr{Csize_t}
    observer::Ptr{Cvoid}
    on_crossing::Ptr{Cvoid}
    progress::Ptr{Cvoid}
    user::Ptr{Cvoid}
end

struct boris_diagnostics
    struct_size::Csize_t
    kinetic_energy::Ptr{Cdouble}
    gyrofrequency::Ptr{Cdouble}
    gyroradius::Ptr{Cdouble}
    gyrocentre::Ptr{Cdouble}
    magnetic_moment::Ptr{Cdouble}
    pitch_angle::Ptr{Cdouble}
end

struct boris_advice
    struct_size::Csize_t
    theta::Cdouble
    K::Cdouble
    dt::Cdouble
end

struct boris_centre
    x::NTuple{3,Cdouble}
    v_parallel::Cdouble
    v_perp::Cdouble
    mu::Cdouble
    q_over_m::Cdouble
    internal::NTuple{13,Int64}
end

struct boris_centres
    struct_size::Csize_t
    count::Csize_t
    data::Ptr{boris_centre}
    status::Ptr{Int32}
    steps_done::Ptr{Int64}
end
