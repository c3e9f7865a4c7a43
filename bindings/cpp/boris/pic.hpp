// SPDX-License-Identifier: MIT
// The arguments of Solver::push() and Solver::deposit_charge().
#ifndef BORIS_PIC_HPP
#define BORIS_PIC_HPP

#include "grid.hpp"

namespace boris {

enum class Gather : std::int32_t {
    momentum_conserving = BORIS_MOMENTUM_CONSERVING,
    energy_conserving = BORIS_ENERGY_CONSERVING,
};

enum class Ordering : std::int32_t {
    leapfrog = BORIS_LEAPFROG,
    half_drifts = BORIS_HALF_DRIFTS,
};

/// A view, made as GridValues is, to which a deposit is added. By default it is not wanted.
class GridOutput {
    template <class T>
    using IfWritable = detail::If<detail::is_viewable<T, true>>;

public:
    GridOutput() = default;

    template <class T, IfWritable<T> = 0>
    GridOutput(T *first, const Extents &count, const Strides &stride, const Vec3 &stagger)
        : GridOutput(first, GridValues(first, count, stride, stagger)) {}

    template <class Container, IfWritable<detail::Element<Container>> = 0>
    GridOutput(Container &values, const Extents &count, const Vec3 &stagger = {},
               Fastest fastest = Fastest::last)
        : GridOutput(std::data(values), GridValues(values, count, stagger, fastest)) {}

    [[nodiscard]] const boris_grid_output &raw() const { return raw_; }

private:
    GridOutput(void *first, const GridValues &layout) {
        const boris_grid_values &values = layout.raw();
        raw_.data = first;
        raw_.type = values.type;
        for (std::size_t axis = 0; axis < 3; axis++) {
            raw_.count[axis] = values.count[axis];
            raw_.stride[axis] = values.stride[axis];
            raw_.stagger[axis] = values.stagger[axis];
        }
        // To C, no counts would mean the layout of E, which this memory may not have.
        if (first && values.count[0] == 0 && values.count[1] == 0 && values.count[2] == 0) {
            throw Error(Code::size, "every count of a grid's output is zero");
        }
    }

    boris_grid_output raw_{};
};

/// Each particle's cell along one axis: signed integers of 32 or 64 bits. By default it is absent.
class CellNumbers {
    template <class T>
    using IfCell = detail::If<detail::is_charge_state<T> && !std::is_const_v<T> && sizeof(T) >= 4>;

public:
    CellNumbers() = default;

    /// `size` numbers, `stride` bytes apart.
    template <class T, IfCell<T> = 0>
    CellNumbers(T *first, std::size_t size, std::ptrdiff_t stride = sizeof(T))
        : raw_{first, stride, detail::type_of<T>()}, size_(size) {}

    template <class Container, IfCell<detail::Element<Container>> = 0>
    CellNumbers(Container &numbers) : CellNumbers(std::data(numbers), std::size(numbers)) {}

    /// One member of each struct.
    template <class Container, class T, class Struct, IfCell<T> = 0>
    CellNumbers(Container &structs, T Struct::*field)
        : CellNumbers(std::size(structs) == 0 ? nullptr : &(std::data(structs)->*field),
                      std::size(structs), sizeof(detail::Element<Container>)) {}

    [[nodiscard]] boris_array checked(std::size_t needed) const {
        detail::require_size("a component of cell", size_.value_or(needed), needed);
        return raw_;
    }

private:
    boris_array raw_{};
    std::optional<std::size_t> size_;
};

/// What a PIC step works on, beside the particles. See ::boris_pic. Each member is optional.
struct Pic {
    const Grid *grid = nullptr; ///< This patch's grid, in place of the solver's field.
    std::array<GridOutput, 3> current{};
    ConstArray weight{};     ///< Each macro-particle's charge, or one number for all.
    double weight_scale = 1; ///< A factor on `weight`.
    bool weight_by_charge = false;
    Gather gather = Gather::momentum_conserving;
    Ordering ordering = Ordering::leapfrog;
    std::array<CellNumbers, 3> cell{};
    Array inverse_gamma{};
    Vectors mid_position{};
    Array mid_energy{};

    /// The C form, which points into this object and `room`, after checking its sizes.
    [[nodiscard]] boris_pic checked(std::size_t count, boris_grid &room) const {
        boris_pic raw{};
        raw.struct_size = sizeof raw;
        if (grid) {
            room = grid->raw();
            raw.grid = &room;
        }
        raw.weight = weight.checked("weight", count);
        raw.weight_scale = &weight_scale;
        raw.weight_by_charge = weight_by_charge ? 1 : 0;
        raw.gather = static_cast<std::int32_t>(gather);
        raw.ordering = static_cast<std::int32_t>(ordering);
        for (std::size_t k = 0; k < 3; k++) {
            raw.current[k] = current[k].raw();
            raw.cell[k] = cell[k].checked(count);
            raw.mid_position[k] =
                mid_position.components[k].checked("a component of mid_position", count);
        }
        raw.inverse_gamma = inverse_gamma.checked("inverse_gamma", count);
        raw.mid_energy = mid_energy.checked("mid_energy", count);
        return raw;
    }
};

} // namespace boris

#endif
