// SPDX-License-Identifier: MIT
#ifndef BORIS_GRID_HPP
#define BORIS_GRID_HPP

#include "views.hpp"

namespace boris {

using Extents = std::array<std::size_t, 3>;
using Strides = std::array<std::ptrdiff_t, 3>;

enum class Geometry : std::int32_t {
    cartesian = BORIS_CARTESIAN,
    axisymmetric = BORIS_AXISYMMETRIC,
};

/// Which index of a grid's values varies fastest in memory.
enum class Fastest : std::uint8_t { last, first };

/// A view of one component's values, guards included. By default the component is zero.
class GridValues {
public:
    GridValues() = default;

    /// Values that lie `stride` bytes apart along each axis.
    template <class T, detail::If<detail::is_real<T>> = 0>
    GridValues(const T *first, const Extents &count, const Strides &stride, const Vec3 &stagger) {
        raw_.data = first;
        raw_.type = detail::type_of<T>();
        for (std::size_t axis = 0; axis < 3; axis++) {
            raw_.count[axis] = count[axis];
            raw_.stride[axis] = stride[axis];
            raw_.stagger[axis] = stagger[axis];
        }
    }

    /// Values that fill a container. Along an absent axis, `count` is 1.
    template <class Container, detail::If<detail::is_real<detail::Element<Container>>> = 0>
    GridValues(Container &values, const Extents &count, const Vec3 &stagger = {},
               Fastest fastest = Fastest::last)
        : GridValues(std::data(values), count, {}, stagger) {
        std::size_t elements = 1;
        for (std::size_t k = 0; k < 3; k++) {
            const std::size_t axis = fastest == Fastest::first ? k : 2 - k;
            if (count[axis] == 0 || count[axis] > SIZE_MAX / elements) {
                throw Error(Code::size, "a count of grid values is zero, or too large");
            }
            raw_.stride[axis] = static_cast<std::ptrdiff_t>(elements * sizeof *std::data(values));
            elements *= count[axis];
        }
        detail::require_size("the container of grid values", std::size(values), elements);
    }

    [[nodiscard]] const boris_grid_values &raw() const { return raw_; }

private:
    boris_grid_values raw_{};
};

/// A regular grid, as ::boris_grid describes it.
struct Grid {
    Geometry geometry = Geometry::cartesian;
    std::int32_t order = 1;
    Extents cells{};
    Extents guards{};
    Vec3 origin{};
    Vec3 spacing{};
    std::array<bool, 3> periodic{};
    std::array<GridValues, 3> E{};
    std::array<GridValues, 3> B{};

    [[nodiscard]] boris_grid raw() const {
        boris_grid grid{};
        grid.struct_size = sizeof grid;
        grid.geometry = static_cast<std::int32_t>(geometry);
        grid.order = order;
        for (std::size_t k = 0; k < 3; k++) {
            grid.cells[k] = cells[k];
            grid.guards[k] = guards[k];
            grid.origin[k] = origin[k];
            grid.spacing[k] = spacing[k];
            grid.periodic[k] = periodic[k] ? 1 : 0;
            grid.E[k] = E[k].raw();
            grid.B[k] = B[k].raw();
        }
        return grid;
    }
};

} // namespace boris

#endif
