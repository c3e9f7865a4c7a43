// SPDX-License-Identifier: MIT
#ifndef BORIS_TRACING_HPP
#define BORIS_TRACING_HPP

#include "field.hpp"

#include <functional>
#include <limits>

namespace boris {

enum class Shape : std::int32_t {
    box = BORIS_BOX,
    sphere = BORIS_SPHERE,
    plane = BORIS_PLANE,
    function = BORIS_FUNCTION,
};

enum class Direction : std::int32_t {
    either_way = BORIS_EITHER_WAY,
    outwards = BORIS_OUTWARDS,
    inwards = BORIS_INWARDS,
};

/// A surface at which particles stop, or whose crossings are recorded. See ::boris_surface.
struct Surface {
    using Function = std::function<double(double t, const Vec3 &x, const Vec3 &v)>;

    Shape shape = Shape::function;
    Direction direction = Direction::either_way;
    bool record = false;
    Vec3 point{};
    Vec3 vector{};
    double radius = 0;
    Function function{};

    static Surface box(const Vec3 &lower, const Vec3 &upper, Direction way = {}) {
        return {Shape::box, way, false, lower, upper};
    }

    static Surface sphere(const Vec3 &centre, double radius, Direction way = {}) {
        return {Shape::sphere, way, false, centre, {}, radius};
    }

    static Surface plane(const Vec3 &point, const Vec3 &normal, Direction way = {}) {
        return {Shape::plane, way, false, point, normal};
    }

    static Surface zero_of(Function g, Direction way = {}) {
        return {Shape::function, way, false, {}, {}, 0, std::move(g)};
    }

    /// The same surface, but particles pass through it and their crossings are recorded.
    [[nodiscard]] Surface recorded() const {
        Surface copy = *this;
        copy.record = true;
        return copy;
    }
};

using Crossing = boris_crossing;

/// One row of records, for some of the particles. It is valid only during the observer's call.
struct Record {
    std::size_t row;
    double t;
    Span<const std::size_t> index;
    Points x;
    Points v;
};

/// What to watch and report while tracing. A callback ends the call by throwing.
struct Plan {
    std::vector<Surface> surfaces{};
    std::int64_t record_every = 0; ///< Steps between records; 0 for none.
    bool keep_records = true;      ///< If false, only the observer gets them.
    std::size_t max_crossings = 0; ///< How many crossings to keep for each particle.
    std::function<void(const Record &)> observer{};
    std::function<void(const Crossing &)> on_crossing{};
    std::function<void(double fraction)> progress{};
};

/// What tracing found. It is filled in even if particles stop or a callback throws.
struct Trace {
    std::vector<double> end_time;          ///< For each particle.
    std::vector<std::int32_t> end_surface; ///< For each particle: an index in the plan, or −1.
    std::vector<double> t;                 ///< For each row of records.
    std::vector<Vec3> x;                   ///< Particle i of n is at `[row * n + i]`.
    std::vector<Vec3> v;                   ///< As `x`.
    std::vector<Crossing> crossings;       ///< By particle, and then in order of tracing.
};

inline std::int64_t count_steps(double t, double t_end, double dt) {
    std::int64_t steps = 0;
    detail::check(boris_count_steps(t, t_end, dt, &steps));
    return steps;
}

namespace detail {

/// The C form of a plan, for one call.
class Tracer {
public:
    explicit Tracer(const Plan &plan) : plan_(plan) {
        watchers_.reserve(plan.surfaces.size());
        for (const Surface &surface : plan.surfaces) {
            add(surface);
        }
        raw_.struct_size = sizeof raw_;
        raw_.surfaces = surfaces_.data();
        raw_.surface_count = surfaces_.size();
        raw_.record_every = plan.record_every;
        raw_.observer = plan.observer ? observe : nullptr;
        raw_.on_crossing = plan.on_crossing ? cross : nullptr;
        raw_.progress = plan.progress ? progress : nullptr;
        raw_.user = this;
    }

    /// Runs boris_trace() or its like. `results` may be null.
    template <class Call, class Subjects>
    int run(Call call, const boris_solver *solver, const Subjects &subjects, double t, double t_end,
            double dt, Trace *results) {
        if (results != nullptr) {
            make_room(subjects.count, count_steps(t, t_end, dt));
        }
        const int code = call(solver, &subjects, t, t_end, dt, &raw_);
        const bool started = code == BORIS_OK || code == BORIS_ERROR_STOPPED ||
                             code == BORIS_ERROR_CALLBACK || code == BORIS_ERROR_CANCELLED;
        if (results != nullptr && started) {
            pack_crossings();
            *results = std::move(found_);
        }
        relay_.rethrow(code);
        return code;
    }

private:
    struct Watcher {
        const Surface::Function *function;
        Relay *relay;
    };

    void add(const Surface &surface) {
        boris_surface &raw = surfaces_.emplace_back();
        raw.struct_size = sizeof raw;
        raw.shape = static_cast<std::int32_t>(surface.shape);
        raw.direction = static_cast<std::int32_t>(surface.direction);
        raw.record = surface.record ? 1 : 0;
        std::copy(surface.point.begin(), surface.point.end(), raw.point);
        std::copy(surface.vector.begin(), surface.vector.end(), raw.vector);
        raw.radius = surface.radius;
        raw.function = surface.function ? watch : nullptr;
        raw.user = &watchers_.emplace_back(Watcher{&surface.function, &relay_});
    }

    template <class T>
    static T *allocate(std::vector<T> &table, std::size_t rows, std::size_t columns, T blank) {
        if (columns != 0 && rows > table.max_size() / columns) {
            throw Error(Code::size, "the results of this plan are too large to keep");
        }
        table.assign(rows * columns, blank);
        return table.data();
    }

    void make_room(std::size_t count, std::int64_t steps) {
        constexpr double nan = std::numeric_limits<double>::quiet_NaN();
        raw_.end_time = allocate(found_.end_time, count, 1, nan);
        raw_.end_surface = allocate(found_.end_surface, count, 1, -1);
        if (const std::int64_t every = plan_.record_every; every > 0 && plan_.keep_records) {
            const auto rows =
                static_cast<std::size_t>(steps / every) + (steps % every == 0 ? 1 : 2);
            raw_.record_rows = rows;
            raw_.record_x = flat(allocate(found_.x, rows, count, {nan, nan, nan}));
            raw_.record_v = flat(allocate(found_.v, rows, count, {nan, nan, nan}));
            raw_.record_t = allocate(found_.t, rows, 1, nan);
        }
        if (plan_.max_crossings > 0 && count > 0) {
            raw_.max_crossings = plan_.max_crossings;
            raw_.crossings = allocate(found_.crossings, count, plan_.max_crossings, {});
            raw_.crossing_count = allocate(crossing_count_, count, 1, {});
        }
    }

    void pack_crossings() {
        std::size_t kept = 0;
        for (std::size_t i = 0; i < crossing_count_.size(); i++) {
            for (std::size_t k = 0; k < crossing_count_[i]; k++) {
                found_.crossings[kept++] = found_.crossings[i * plan_.max_crossings + k];
            }
        }
        found_.crossings.resize(kept);
    }

    static int watch(void *user, double t, std::size_t n, const double *x, const double *v,
                     double *g) noexcept {
        const Watcher &watcher = *static_cast<Watcher *>(user);
        return watcher.relay->run([&] {
            for (std::size_t i = 0; i < n; i++) {
                g[i] = (*watcher.function)(t, {x[i], x[n + i], x[2 * n + i]},
                                           {v[i], v[n + i], v[2 * n + i]});
            }
        });
    }

    static int observe(void *user, std::size_t row, double t, std::size_t n,
                       const std::size_t *index, const double *x, const double *v) noexcept {
        auto &self = *static_cast<Tracer *>(user);
        return self.relay_.run([&] { self.plan_.observer({row, t, {index, n}, {x, n}, {v, n}}); });
    }

    static int cross(void *user, const Crossing *crossing) noexcept {
        auto &self = *static_cast<Tracer *>(user);
        return self.relay_.run([&] { self.plan_.on_crossing(*crossing); });
    }

    static int progress(void *user, double fraction) noexcept {
        auto &self = *static_cast<Tracer *>(user);
        return self.relay_.run([&] { self.plan_.progress(fraction); });
    }

    const Plan &plan_;
    Relay relay_;
    std::vector<Watcher> watchers_;
    std::vector<boris_surface> surfaces_;
    std::vector<std::size_t> crossing_count_;
    Trace found_;
    boris_plan raw_{};
};

} // namespace detail
} // namespace boris

#endif
