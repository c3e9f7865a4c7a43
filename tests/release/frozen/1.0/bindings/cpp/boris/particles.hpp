// SPDX-License-Identifier: MIT
#ifndef BORIS_PARTICLES_HPP
#define BORIS_PARTICLES_HPP

#include "views.hpp"

#include <algorithm>

namespace boris {

/// Where the host keeps its particles. Every call checks that the views agree in size.
template <bool writable>
struct BasicParticles {
    double q_over_m = 0;
    BasicVectors<writable> x{};
    BasicVectors<writable> v{};
    ConstArray charge{};             ///< Optional: each particle's factor on `q_over_m`.
    Span<std::int32_t> status{};     ///< Optional, written: 0, or a stop::Reason.
    Span<std::int64_t> steps_done{}; ///< Optional, written.

    template <bool to, detail::If<writable && !to> = 0>
    operator BasicParticles<to>() const {
        return {q_over_m, x, v, charge, status, steps_done};
    }

    [[nodiscard]] std::size_t size() const {
        for (const auto *vectors : {&v, &x}) {
            for (const auto &component : vectors->components) {
                if (const auto size = component.size()) {
                    return *size;
                }
            }
        }
        throw Error(Code::null, "the particles have no array of positions or velocities");
    }

    /// The C form, which may point into this object.
    [[nodiscard]] boris_particles checked() const {
        boris_particles raw{};
        raw.struct_size = sizeof raw;
        raw.count = size();
        raw.q_over_m = q_over_m;
        const auto positions = x.checked("a component of x", raw.count);
        const auto velocities = v.checked("a component of v", raw.count);
        // Only the calls that write no x or v take ConstParticles.
        const auto unlock = [](const auto &a) {
            return boris_array{const_cast<void *>(a.data), a.stride, a.type};
        };
        std::transform(positions.begin(), positions.end(), raw.x, unlock);
        std::transform(velocities.begin(), velocities.end(), raw.v, unlock);
        raw.charge = charge.checked("charge", raw.count);
        raw.status = status.checked("status", raw.count);
        raw.steps_done = steps_done.checked("steps_done", raw.count);
        return raw;
    }
};

using Particles = BasicParticles<true>;
using ConstParticles = BasicParticles<false>;

using Centre = boris_centre;

/// Where the host keeps its guiding centres.
struct Centres {
    Span<Centre> data{};
    Span<std::int32_t> status{};     ///< Optional, written: 0, or a stop::Reason.
    Span<std::int64_t> steps_done{}; ///< Optional, written.

    [[nodiscard]] boris_centres checked() const {
        boris_centres raw{};
        raw.struct_size = sizeof raw;
        raw.count = data.size();
        raw.data = data.data();
        raw.status = status.checked("status", raw.count);
        raw.steps_done = steps_done.checked("steps_done", raw.count);
        return raw;
    }
};

/// Where Solver::diagnose() writes. Each is optional.
struct Diagnostics {
    Span<double> kinetic_energy{};
    Span<double> gyrofrequency{};
    Span<double> gyroradius{};
    Span<Vec3> gyrocentre{};
    Span<double> magnetic_moment{};
    Span<double> pitch_angle{};

    [[nodiscard]] boris_diagnostics checked(std::size_t count) const {
        boris_diagnostics raw{};
        raw.struct_size = sizeof raw;
        raw.kinetic_energy = kinetic_energy.checked("kinetic_energy", count);
        raw.gyrofrequency = gyrofrequency.checked("gyrofrequency", count);
        raw.gyroradius = gyroradius.checked("gyroradius", count);
        raw.gyrocentre = detail::flat(gyrocentre.checked("gyrocentre", count));
        raw.magnetic_moment = magnetic_moment.checked("magnetic_moment", count);
        raw.pitch_angle = pitch_angle.checked("pitch_angle", count);
        return raw;
    }
};

using Advice = boris_advice;

} // namespace boris

#endif
