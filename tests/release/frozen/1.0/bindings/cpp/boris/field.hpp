// SPDX-License-Identifier: MIT
#ifndef BORIS_FIELD_HPP
#define BORIS_FIELD_HPP

#include "grid.hpp"

#include <algorithm>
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

private:
    const Function function_;
};

/// The callbacks behind a field. Every field and solver that can reach one shares it.
using Callbacks = std::vector<std::shared_ptr<Relay>>;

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

/// E and B as functions of time and position. Solvers and sums that use it may outlive it.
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

    friend Field operator+(const Field &a, const Field &b) {
        detail::Callbacks both = a.callbacks_;
        both.insert(both.end(), b.callbacks_.begin(), b.callbacks_.end());
        return {std::move(both), boris_field_create_sum, a.get(), b.get()};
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

    detail::Callbacks callbacks_;
    detail::Owner<boris_field> handle_;
};

} // namespace boris

#endif
