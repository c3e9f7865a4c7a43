# Made from include/boris.h by ./dev generate. Do not edit.

"`@boris_field_fn f` is a C pointer to `f(user, t, x, E, B)`."
macro boris_field_fn(f::Any, user::Any = Ptr{Cvoid})
    return cfunction(f, Cint, (user, Cdouble, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}))
end

"`@boris_batch_field_fn f` is a C pointer to `f(user, t, n, x, E, B)`."
macro boris_batch_field_fn(f::Any, user::Any = Ptr{Cvoid})
    return cfunction(f, Cint, (user, Cdouble, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}))
end

"`@boris_timed_field_fn f` is a C pointer to `f(user, n, t, x, E, B)`."
macro boris_timed_field_fn(f::Any, user::Any = Ptr{Cvoid})
    return cfunction(f, Cint, (user, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble},
        Ptr{Cdouble}))
end

"`@boris_progress_fn f` is a C pointer to `f(user, fraction)`."
macro boris_progress_fn(f::Any, user::Any = Ptr{Cvoid})
    return cfunction(f, Cint, (user, Cdouble))
end

"`@boris_surface_fn f` is a C pointer to `f(user, t, n, x, v, g)`."
macro boris_surface_fn(f::Any, user::Any = Ptr{Cvoid})
    return cfunction(f, Cint, (user, Cdouble, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}))
end

"`@boris_observer_fn f` is a C pointer to `f(user, row, t, n, index, x, v)`."
macro boris_observer_fn(f::Any, user::Any = Ptr{Cvoid})
    return cfunction(f, Cint, (user, Csize_t, Cdouble, Csize_t, Ptr{Csize_t}, Ptr{Cdouble},
        Ptr{Cdouble}))
end

"`@boris_crossing_fn f` is a C pointer to `f(user, crossing)`."
macro boris_crossing_fn(f::Any, user::Any = Ptr{Cvoid})
    return cfunction(f, Cint, (user, Ptr{boris_crossing}))
end
