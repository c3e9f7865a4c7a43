// SPDX-License-Identifier: MIT
#ifndef BORIS_FIELD_HPP
#define BORIS_FIELD_HPP

#include "grid.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

namespace boris {

/// The field at one point.
struct EB {
    Vec3 E{};
    Vec3 B{};
};

namespace detail {

/// The host's callable, and the entry points through which C calls it.
template <class Function>
class FieldCallback : public Relay {
public:
    explicit FieldCallback(Function function) : function_(std::move(function)) {}

    static int point(void *user, double t, const double *x, double *E, double *B) noexcept {
        static_assert(std::is_invocable_r_v<EB, const Function &, double, const Vec3 &>,
                      "a field is a const callable: boris::EB(double t, const boris::Vec3 &x)");
        auto &self = *static_cast<FieldCallback *>(user);
        return self.run([&] {
            const EB field = self.function_(t, Vec3{x[0], x[1], x[2]});
            std::copy(field.E.begin(), field.E.end(), E);
            std::copy(field.B.begin(), field.B.end(), B);
        });
    }

    static int batch(void *user, double t, std::size_t n, const double *x, double *E,
                     double *B) noexcept {
        using Result =
            std::invoke_result_t<const Function &, double, Points, Batch<double>, Batch<double>>;
        static_assert(std::is_void_v<Result>, "a batch field returns nothing; it throws to fail");
        auto &self = *static_cast<FieldCallback *>(user);
        return self.run([&] { self.function_(t, Points(x, n), Batch(E, n), Batch(B, n)); });
    }

    static int timed(void *user, std::size_t n, const double *t, const double *x, double *E,
                     double *B) noexcept {
        using Result = std::invoke_result_t<const Function &, const double *, Points, Batch<double>,
                                            Batch<double>>;
        static_assert(std::is_void_v<Result>, "a timed field returns nothing; it throws to fail");
        auto &self = *static_cast<FieldCallback *>(user);
        return self.run([&] { self.function_(t, Points(x, n), Batch(E, n), Batch(B, n)); });
    }

private:
    const Function function_;
};

/// The callbacks behind a field. Every field and solver that can reach one shares it.
using Callbacks = std::vector<std::shared_ptr<Relay>>;

inline Callbacks joined(Callbacks both, const Callbacks &more) {
    both.insert(both.end(), more.begin(), more.end());
    return both;
}

inline void check(int code, const Callbacks &callbacks) {
    if (code != BORIS_OK) {
        for (const auto &callback : callbacks) {
            callback->rethrow(code);
        }
        fail(code);
    }
}

struct Destroy {
    void operator()(boris_field *field) const noexcept { boris_field_destroy(field); }
    void operator()(boris_solver *solver) const noexcept { boris_solver_destroy(solver); }
};

template <class Handle>
using Owner = std::unique_ptr<Handle, Destroy>;

template <class Handle, class Create, class... Arguments>
Owner<Handle> create(Create function, Arguments... arguments) {
    Handle *handle = nullptr;
    check(function(arguments..., &handle));
    return Owner<Handle>(handle);
}

} // namespace detail

/// E and B as functions of time and position. Solvers and fields that use it may outlive it.
class Field {
public:
    /// From `EB(double t, const Vec3 &x)`.
    template <class Function>
    static Field callback(Function function) {
        using Callback = detail::FieldCallback<Function>;
        const auto user = std::make_shared<Callback>(std::move(function));
        return Field({user}, boris_field_create_callback, Callback::point, user.get());
    }

    /// From `void(double t, Points x, Batch<double> E, Batch<double> B)`. E and B arrive zeroed.
    template <class Function>
    static Field batch_callback(Function function) {
        using Callback = detail::FieldCallback<Function>;
        const auto user = std::make_shared<Callback>(std::move(function));
        return Field({user}, boris_field_create_batch_callback, Callback::batch, user.get());
    }

    /// As batch_callback(), with `const double *t`: a time for each point.
    template <class Function>
    static Field timed_callback(Function function) {
        using Callback = detail::FieldCallback<Function>;
        const auto user = std::make_shared<Callback>(std::move(function));
        return Field({user}, boris_field_create_timed_callback, Callback::timed, user.get());
    }

    static Field uniform(const Vec3 &E, const Vec3 &B) {
        return {{}, boris_field_create_uniform, E.data(), B.data()};
    }

    /// B_i = B0[i] + Σ_j rows[i][j]·x_j.
    static Field gradient(const Vec3 &B0, const std::array<Vec3, 3> &rows) {
        return {{}, boris_field_create_gradient, B0.data(), detail::flat(rows.data())};
    }

    static Field dipole(const Vec3 &moment, const Vec3 &centre = {}) {
        return {{}, boris_field_create_dipole, moment.data(), centre.data()};
    }

    static Field line_current(const Vec3 &current, const Vec3 &point = {}) {
        return {{}, boris_field_create_line_current, current.data(), point.data()};
    }

    static Field mirror(double B0, double length) {
        return {{}, boris_field_create_mirror, B0, length};
    }

    static Field tokamak(double B0, double R0, double q) {
        return {{}, boris_field_create_tokamak, B0, R0, q};
    }

    /// Gathers from the host's values in place, so they must outlive every use of the field.
    static Field grid(const Grid &values) {
        const boris_grid raw = values.raw();
        return {{}, boris_field_create_grid, &raw};
    }

    /// Interpolates its own copy of the values.
    static Field map(const Grid &values) {
        const boris_grid raw = values.raw();
        return {{}, boris_field_create_map, &raw};
    }

    /// The same, on uneven or cylindrical axes.
    static Field mesh(const Mesh &values) {
        const boris_mesh raw = values.raw();
        return {{}, boris_field_create_mesh, &raw};
    }

    static Field on_axis(const AxisTable &table) {
        const std::size_t count = table.z.size();
        const auto column = [count](const char *name, const std::vector<double> &values) {
            return values.empty() ? nullptr : Span<const double>(values).checked(name, count);
        };
        return {{},
                boris_field_create_on_axis,
                count,
                table.z.data(),
                column("Ez", table.Ez),
                column("Bz", table.Bz),
                table.radial_order,
                table.frequency,
                table.phase,
                table.c};
    }

    /// `psi` is by R and then z, with z fastest. One value of F needs no `psi_nodes`.
    static Field flux(const std::vector<double> &R, const std::vector<double> &z,
                      const std::vector<double> &psi, const std::vector<double> &F,
                      const std::vector<double> &psi_nodes = {}) {
        detail::require_size("psi", psi.size(), R.size() * z.size());
        if (F.size() > 1) {
            detail::require_size("psi_nodes", psi_nodes.size(), F.size());
        }
        return {
            {},       boris_field_create_flux, R.size(), R.data(), z.size(), z.data(), psi.data(),
            F.size(), psi_nodes.data(),        F.data()};
    }

    static Field coils(const std::vector<Coil> &list) {
        std::vector<std::size_t> point_counts;
        std::vector<Vec3> points;
        std::vector<double> currents;
        for (const Coil &coil : list) {
            point_counts.push_back(coil.points.size());
            points.insert(points.end(), coil.points.begin(), coil.points.end());
            currents.push_back(coil.current);
        }
        return {{},
                boris_field_create_coils,
                list.size(),
                point_counts.data(),
                detail::flat(points.data()),
                currents.data()};
    }

    static Field loop(double radius, double current) {
        return {{}, boris_field_create_loop, radius, current};
    }

    /// g and h are by degree n and then order m, each from 0 to `degree`, with m fastest.
    static Field harmonics(std::size_t degree, const std::vector<double> &g,
                           const std::vector<double> &h, double radius) {
        detail::require_size("g", g.size(), (degree + 1) * (degree + 1));
        detail::require_size("h", h.size(), g.size());
        return {{}, boris_field_create_harmonics, degree, g.data(), h.data(), radius};
    }

    /// `fields` is any container of fields, one for each time.
    template <class Fields = std::initializer_list<std::reference_wrapper<const Field>>>
    static Field snapshots(const std::vector<double> &times, const Fields &fields,
                           std::int32_t order = 1) {
        detail::require_size("fields", std::size(fields), times.size());
        detail::Callbacks all;
        std::vector<boris_field *> handles;
        handles.reserve(times.size());
        for (const Field &each : fields) {
            all = detail::joined(std::move(all), each.callbacks_);
            handles.push_back(each.handle_.get());
        }
        return {std::move(all), boris_field_create_snapshots,
                times.size(),   times.data(),
                handles.data(), order};
    }

    friend Field operator+(const Field &a, const Field &b) {
        return {detail::joined(a.callbacks_, b.callbacks_), boris_field_create_sum, a.get(),
                b.get()};
    }

    friend Field operator*(double factor, const Field &a) {
        return {a.callbacks_, boris_field_create_scaled, a.get(), factor};
    }

    /// This field as it is at time t, at all times. That declares a callback static.
    [[nodiscard]] Field as_static(double t = 0) const {
        return {callbacks_, boris_field_create_static, get(), t};
    }

    [[nodiscard]] Field moved(const Vec3 &shift) const {
        return {callbacks_, boris_field_create_moved, get(), shift.data(), nullptr};
    }

    /// Turned by the matrix with these rows, and then shifted.
    [[nodiscard]] Field moved(const Vec3 &shift, const std::array<Vec3, 3> &rows) const {
        return {callbacks_, boris_field_create_moved, get(), shift.data(),
                detail::flat(rows.data())};
    }

    [[nodiscard]] Field oscillating(double frequency, double phase = 0) const {
        return {callbacks_, boris_field_create_oscillating, get(), frequency, phase, nullptr};
    }

    [[nodiscard]] Field oscillating(double frequency, double phase, const Field &quadrature) const {
        return {detail::joined(callbacks_, quadrature.callbacks_),
                boris_field_create_oscillating,
                get(),
                frequency,
                phase,
                quadrature.checked("quadrature")};
    }

    [[nodiscard]] Field zero_outside() const {
        return {callbacks_, boris_field_create_zero_outside, get(), nullptr, nullptr};
    }

    [[nodiscard]] Field zero_outside(const Vec3 &low, const Vec3 &high) const {
        return {callbacks_, boris_field_create_zero_outside, get(), low.data(), high.data()};
    }

    /// A map of this field at time t, on the mesh's nodes.
    [[nodiscard]] Field sampled(const Mesh &nodes, double t = 0) const {
        const boris_mesh raw = nodes.raw();
        const auto create = [&](boris_field **map) {
            detail::check(boris_field_create_sampled(get(), t, &raw, map), callbacks_);
            return BORIS_OK;
        };
        return {{}, create};
    }

    /// Writes the field at many points. E or B may be absent: `{}`.
    void evaluate(double t, Span<const Vec3> x, Span<Vec3> E, Span<Vec3> B) const {
        const int code = boris_field_evaluate(get(), t, x.size(), detail::flat(x.data()),
                                              detail::flat(E.checked("E", x.size())),
                                              detail::flat(B.checked("B", x.size())));
        detail::check(code, callbacks_);
    }

    EB operator()(double t, const Vec3 &x) const {
        EB field;
        evaluate(t, {&x, 1}, {&field.E, 1}, {&field.B, 1});
        return field;
    }

    /// The C handle, which this object still owns.
    [[nodiscard]] const boris_field *get() const noexcept { return handle_.get(); }

private:
    friend class Solver;

    template <class Create, class... Arguments>
    Field(detail::Callbacks callbacks, Create create, Arguments... arguments)
        : callbacks_(std::move(callbacks)),
          handle_(detail::create<boris_field>(create, arguments...)) {}

    /// The handle, where C would take a missing one to mean that there is none.
    [[nodiscard]] const boris_field *checked(const char *name) const {
        if (!handle_) {
            throw Error(Code::null, std::string(name) + " has been moved from");
        }
        return get();
    }

    detail::Callbacks callbacks_;
    detail::Owner<boris_field> handle_;
};

} // namespace boris

#endif
