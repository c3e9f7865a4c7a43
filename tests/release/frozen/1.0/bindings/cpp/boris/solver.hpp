// SPDX-License-Identifier: MIT
#ifndef BORIS_SOLVER_HPP
#define BORIS_SOLVER_HPP

#include "particles.hpp"
#include "tracing.hpp"

namespace boris {

enum class Staggering : std::int32_t {
    synchronous = BORIS_SYNCHRONOUS,
    position = BORIS_STAGGERED_POSITION,
    velocity = BORIS_STAGGERED_VELOCITY,
};

enum class Half : std::int32_t {
    first = BORIS_FIRST_HALF,
    second = BORIS_SECOND_HALF,
};

/// What a solver is. See ::boris_description.
struct Description {
    std::string name;
    std::string paper_name;
    std::string source;
    std::string isa;
    double step_limit;
    int order;
    int evaluations;
    Staggering staggering;
    bool symmetric;
    bool on_orbit;
    bool keeps_volume;
    bool relativistic;
    bool guiding_centre;
};

inline std::vector<std::string> solver_names() {
    std::vector<std::string> names;
    while (const char *name = boris_solver_name(names.size())) {
        names.emplace_back(name);
    }
    return names;
}

/// A method, with its field, units and thread count. Threads may share a const solver.
class Solver {
public:
    explicit Solver(const std::string &name)
        : handle_(detail::create<boris_solver>(boris_solver_create, detail::c_string(name))) {}

    /// The caller's own scheme, which has one more drift than it has kicks.
    Solver(const std::string &kick, const std::vector<double> &drifts,
           const std::vector<double> &kicks) {
        detail::require_size("drifts", drifts.size(), kicks.size() + 1);
        handle_ = detail::create<boris_solver>(boris_solver_create_scheme, detail::c_string(kick),
                                               kicks.size(), drifts.data(), kicks.data());
    }

    [[nodiscard]] Description describe() const {
        boris_description d{};
        d.struct_size = sizeof d;
        check(boris_solver_describe(get(), &d));
        return {d.name,
                d.paper_name,
                d.source,
                d.isa,
                d.step_limit,
                d.order,
                d.evaluations,
                static_cast<Staggering>(d.staggering),
                d.symmetric != 0,
                d.on_orbit != 0,
                d.keeps_volume != 0,
                d.relativistic != 0,
                d.guiding_centre != 0};
    }

    /// The C handle, which this object still owns.
    [[nodiscard]] const boris_solver *get() const noexcept { return handle_.get(); }

    /// @name Settings
    /// @{

    void set_field(const Field &field) {
        replace_field(field.callbacks_, boris_solver_use_field, field.get());
    }

    /// Keeps a callable, as Field::callback() does.
    template <class Function, detail::If<!std::is_same_v<Function, Field>> = 0>
    void set_field(Function function) {
        using Callback = detail::FieldCallback<Function>;
        const auto user = std::make_shared<Callback>(std::move(function));
        replace_field({user}, boris_solver_set_field, Callback::point, user.get());
    }

    /// Keeps a callable, as Field::batch_callback() does.
    template <class Function>
    void set_batch_field(Function function) {
        using Callback = detail::FieldCallback<Function>;
        const auto user = std::make_shared<Callback>(std::move(function));
        replace_field({user}, boris_solver_set_batch_field, Callback::batch, user.get());
    }

    void set_light_speed(double c) { check(boris_solver_set_light_speed(handle_.get(), c)); }

    void set_magnetic_factor(double factor) {
        check(boris_solver_set_magnetic_factor(handle_.get(), factor));
    }

    void set_velocity_scale(double scale) {
        check(boris_solver_set_velocity_scale(handle_.get(), scale));
    }

    void set_threads(int threads) { check(boris_solver_set_threads(handle_.get(), threads)); }

    /// @}
    /// @name Whole steps
    /// @{

    void advance(const Particles &particles, double t, double dt, std::int64_t steps = 1) const {
        apply(boris_advance, particles.checked(), t, dt, steps);
    }

    void advance(double q_over_m, Vec3 &x, Vec3 &v, double t, double dt,
                 std::int64_t steps = 1) const {
        check(boris_advance_one(get(), q_over_m, x.data(), v.data(), t, dt, steps));
    }

    void stagger(const Particles &particles, double t, double dt) const {
        apply(boris_stagger, particles.checked(), t, dt);
    }

    void unstagger(const Particles &particles, double t, double dt) const {
        apply(boris_unstagger, particles.checked(), t, dt);
    }

    /// @}
    /// @name Parts of a step
    /// @{

    void drift(const Particles &particles, double dt) const {
        apply(boris_drift, particles.checked(), dt);
    }

    void kick(const Particles &particles, const ConstVectors &E, const ConstVectors &B,
              double dt) const {
        push(boris_kick, particles, E, B, dt);
    }

    void kick(double q_over_m, Vec3 &v, const Vec3 &E, const Vec3 &B, double dt) const {
        check(boris_kick_one(get(), q_over_m, v.data(), E.data(), B.data(), dt));
    }

    void half_kick(const Particles &particles, const ConstVectors &E, const ConstVectors &B,
                   double dt, Half half) const {
        push(boris_half_kick, particles, E, B, dt, static_cast<std::int32_t>(half));
    }

    void kick_drift(const Particles &particles, const ConstVectors &E, const ConstVectors &B,
                    double kick_dt, double drift_dt) const {
        push(boris_kick_drift, particles, E, B, kick_dt, drift_dt);
    }

    /// Also writes 1/γ after the kick.
    void kick_drift(const Particles &particles, const ConstVectors &E, const ConstVectors &B,
                    double kick_dt, double drift_dt, const Array &inverse_gamma) const {
        const boris_array out = inverse_gamma.checked("inverse_gamma", particles.size());
        push(boris_kick_drift_gamma, particles, E, B, kick_dt, drift_dt, &out);
    }

    /// @}
    /// @name Tracing and diagnostics
    /// @{

    void trace(const Particles &particles, double t, double t_end, double dt, const Plan &plan = {},
               Trace *results = nullptr) const {
        check(detail::Tracer(plan).run(boris_trace, get(), particles.checked(), t, t_end, dt,
                                       results));
    }

    void diagnose(const ConstParticles &particles, double t, const Diagnostics &results) const {
        const boris_diagnostics out = results.checked(particles.size());
        apply(boris_diagnose, particles.checked(), t, &out);
    }

    [[nodiscard]] Advice advise_step(const ConstParticles &particles, double t, double dt,
                                     double max_theta, double max_K) const {
        Advice advice{};
        advice.struct_size = sizeof advice;
        apply(boris_advise_step, particles.checked(), t, dt, max_theta, max_K, &advice);
        return advice;
    }

    /// @}
    /// @name Guiding centres
    /// @{

    void centres_from_particles(const Centres &centres, const ConstParticles &particles,
                                double t) const {
        const boris_particles from = particles.checked();
        apply(boris_centres_from_particles, centres.checked(), &from, t);
    }

    void centres_from_pitch(const Centres &centres, double q_over_m, Span<const Vec3> x,
                            Span<const double> energy, Span<const double> pitch, double t) const {
        const std::size_t n = centres.data.size();
        apply(boris_centres_from_pitch, centres.checked(), q_over_m,
              detail::flat(x.checked("x", n)), energy.checked("energy", n),
              pitch.checked("pitch", n), t);
    }

    void centres_to_particles(const Centres &centres, const Particles &particles,
                              Span<const double> phase, double t) const {
        const boris_particles to = particles.checked();
        apply(boris_centres_to_particles, centres.checked(), &to,
              phase.checked("phase", centres.data.size()), t);
    }

    void trace_centres(const Centres &centres, double t, double t_end, double dt,
                       const Plan &plan = {}, Trace *results = nullptr) const {
        check(detail::Tracer(plan).run(boris_centres_trace, get(), centres.checked(), t, t_end, dt,
                                       results));
    }

    /// @}

private:
    void check(int code) const { detail::check(code, callbacks_); }

    template <class Call, class Subjects, class... Arguments>
    void apply(Call call, const Subjects &subjects, Arguments... arguments) const {
        check(call(get(), &subjects, arguments...));
    }

    template <class Call, class... Arguments>
    void push(Call call, const Particles &particles, const ConstVectors &E, const ConstVectors &B,
              Arguments... arguments) const {
        const boris_particles raw = particles.checked();
        apply(call, raw, E.checked("a component of E", raw.count).data(),
              B.checked("a component of B", raw.count).data(), arguments...);
    }

    template <class Call, class... Arguments>
    void replace_field(detail::Callbacks callbacks, Call call, Arguments... arguments) {
        check(call(handle_.get(), arguments...));
        callbacks_ = std::move(callbacks);
    }

    detail::Callbacks callbacks_;
    detail::Owner<boris_solver> handle_;
};

} // namespace boris

#endif
