# Made from include/boris.h by ./dev generate. Do not edit.

Base.@kwdef struct boris_array <: CStruct
    data::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    stride::Cptrdiff_t = zeroed(Cptrdiff_t)
    type::Int32 = zeroed(Int32)
end

Base.@kwdef struct boris_const_array <: CStruct
    data::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    stride::Cptrdiff_t = zeroed(Cptrdiff_t)
    type::Int32 = zeroed(Int32)
end

Base.@kwdef struct boris_particles <: CStruct
    struct_size::Csize_t = sizeof(boris_particles)
    count::Csize_t = zeroed(Csize_t)
    q_over_m::Cdouble = zeroed(Cdouble)
    x::NTuple{3,boris_array} = zeroed(NTuple{3,boris_array})
    v::NTuple{3,boris_array} = zeroed(NTuple{3,boris_array})
    charge::boris_const_array = zeroed(boris_const_array)
    status::Ptr{Int32} = zeroed(Ptr{Int32})
    steps_done::Ptr{Int64} = zeroed(Ptr{Int64})
end

Base.@kwdef struct boris_grid_values <: CStruct
    data::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    count::NTuple{3,Csize_t} = zeroed(NTuple{3,Csize_t})
    stride::NTuple{3,Cptrdiff_t} = zeroed(NTuple{3,Cptrdiff_t})
    stagger::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
    type::Int32 = zeroed(Int32)
end

Base.@kwdef struct boris_grid <: CStruct
    struct_size::Csize_t = sizeof(boris_grid)
    geometry::Int32 = zeroed(Int32)
    order::Int32 = zeroed(Int32)
    cells::NTuple{3,Csize_t} = zeroed(NTuple{3,Csize_t})
    guards::NTuple{3,Csize_t} = zeroed(NTuple{3,Csize_t})
    origin::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
    spacing::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
    periodic::NTuple{3,Int32} = zeroed(NTuple{3,Int32})
    E::NTuple{3,boris_grid_values} = zeroed(NTuple{3,boris_grid_values})
    B::NTuple{3,boris_grid_values} = zeroed(NTuple{3,boris_grid_values})
end

Base.@kwdef struct boris_axis <: CStruct
    count::Csize_t = zeroed(Csize_t)
    nodes::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
end

Base.@kwdef struct boris_mesh <: CStruct
    struct_size::Csize_t = sizeof(boris_mesh)
    geometry::Int32 = zeroed(Int32)
    order::Int32 = zeroed(Int32)
    periods::Int32 = zeroed(Int32)
    axes::NTuple{3,boris_axis} = zeroed(NTuple{3,boris_axis})
    E::NTuple{3,boris_grid_values} = zeroed(NTuple{3,boris_grid_values})
    B::NTuple{3,boris_grid_values} = zeroed(NTuple{3,boris_grid_values})
end

Base.@kwdef struct boris_description <: CStruct
    struct_size::Csize_t = sizeof(boris_description)
    name::Cstring = zeroed(Cstring)
    paper_name::Cstring = zeroed(Cstring)
    source::Cstring = zeroed(Cstring)
    isa::Cstring = zeroed(Cstring)
    step_limit::Cdouble = zeroed(Cdouble)
    order::Int32 = zeroed(Int32)
    evaluations::Int32 = zeroed(Int32)
    staggering::Int32 = zeroed(Int32)
    symmetric::Int32 = zeroed(Int32)
    on_orbit::Int32 = zeroed(Int32)
    keeps_volume::Int32 = zeroed(Int32)
    relativistic::Int32 = zeroed(Int32)
    guiding_centre::Int32 = zeroed(Int32)
end

Base.@kwdef struct boris_grid_output <: CStruct
    data::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    count::NTuple{3,Csize_t} = zeroed(NTuple{3,Csize_t})
    stride::NTuple{3,Cptrdiff_t} = zeroed(NTuple{3,Cptrdiff_t})
    stagger::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
    type::Int32 = zeroed(Int32)
end

Base.@kwdef struct boris_pic <: CStruct
    struct_size::Csize_t = sizeof(boris_pic)
    grid::Ptr{boris_grid} = zeroed(Ptr{boris_grid})
    current::NTuple{3,boris_grid_output} = zeroed(NTuple{3,boris_grid_output})
    weight::boris_const_array = zeroed(boris_const_array)
    weight_scale::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    weight_by_charge::Int32 = zeroed(Int32)
    gather::Int32 = zeroed(Int32)
    ordering::Int32 = zeroed(Int32)
    cell::NTuple{3,boris_array} = zeroed(NTuple{3,boris_array})
    inverse_gamma::boris_array = zeroed(boris_array)
    mid_position::NTuple{3,boris_array} = zeroed(NTuple{3,boris_array})
    mid_energy::boris_array = zeroed(boris_array)
end

Base.@kwdef struct boris_surface <: CStruct
    struct_size::Csize_t = sizeof(boris_surface)
    shape::Int32 = zeroed(Int32)
    direction::Int32 = zeroed(Int32)
    record::Int32 = zeroed(Int32)
    point::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
    vector::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
    radius::Cdouble = zeroed(Cdouble)
    function_::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    user::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    vertices::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    vertex_count::Csize_t = zeroed(Csize_t)
    is_static::Int64 = zeroed(Int64)
end

Base.@kwdef struct boris_crossing <: CStruct
    particle::Csize_t = zeroed(Csize_t)
    surface::Int32 = zeroed(Int32)
    direction::Int32 = zeroed(Int32)
    t::Cdouble = zeroed(Cdouble)
    x::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
    v::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
end

Base.@kwdef struct boris_plan <: CStruct
    struct_size::Csize_t = sizeof(boris_plan)
    surfaces::Ptr{boris_surface} = zeroed(Ptr{boris_surface})
    surface_count::Csize_t = zeroed(Csize_t)
    end_time::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    end_surface::Ptr{Int32} = zeroed(Ptr{Int32})
    record_every::Int64 = zeroed(Int64)
    record_rows::Csize_t = zeroed(Csize_t)
    record_t::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    record_x::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    record_v::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    max_crossings::Csize_t = zeroed(Csize_t)
    crossings::Ptr{boris_crossing} = zeroed(Ptr{boris_crossing})
    crossing_count::Ptr{Csize_t} = zeroed(Ptr{Csize_t})
    observer::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    on_crossing::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    progress::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    user::Ptr{Cvoid} = zeroed(Ptr{Cvoid})
    tolerance::Cdouble = zeroed(Cdouble)
    max_steps::Int64 = zeroed(Int64)
    start_times::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    record_times::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    evaluations::Ptr{Int64} = zeroed(Ptr{Int64})
    top_speed::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    record_is_centre::Ptr{UInt8} = zeroed(Ptr{UInt8})
end

Base.@kwdef struct boris_diagnostics <: CStruct
    struct_size::Csize_t = sizeof(boris_diagnostics)
    kinetic_energy::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    gyrofrequency::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    gyroradius::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    gyrocentre::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    magnetic_moment::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
    pitch_angle::Ptr{Cdouble} = zeroed(Ptr{Cdouble})
end

Base.@kwdef struct boris_advice <: CStruct
    struct_size::Csize_t = sizeof(boris_advice)
    theta::Cdouble = zeroed(Cdouble)
    K::Cdouble = zeroed(Cdouble)
    dt::Cdouble = zeroed(Cdouble)
end

Base.@kwdef struct boris_centre <: CStruct
    x::NTuple{3,Cdouble} = zeroed(NTuple{3,Cdouble})
    v_parallel::Cdouble = zeroed(Cdouble)
    v_perp::Cdouble = zeroed(Cdouble)
    mu::Cdouble = zeroed(Cdouble)
    q_over_m::Cdouble = zeroed(Cdouble)
    internal::NTuple{13,Int64} = zeroed(NTuple{13,Int64})
end

Base.@kwdef struct boris_centres <: CStruct
    struct_size::Csize_t = sizeof(boris_centres)
    count::Csize_t = zeroed(Csize_t)
    data::Ptr{boris_centre} = zeroed(Ptr{boris_centre})
    status::Ptr{Int32} = zeroed(Ptr{Int32})
    steps_done::Ptr{Int64} = zeroed(Ptr{Int64})
end
