// SPDX-License-Identifier: MIT
// Views of the host's memory. None owns or copies it, and none binds to a temporary container.
#ifndef BORIS_VIEWS_HPP
#define BORIS_VIEWS_HPP

#include "errors.hpp"

#include <array>
#include <cstddef>
#include <iterator>
#include <optional>
#include <type_traits>

namespace boris {

using Vec3 = std::array<double, 3>;

namespace detail {

template <class Container>
using Element = std::remove_pointer_t<decltype(std::data(std::declval<Container &>()))>;

template <bool condition>
using If = std::enable_if_t<condition, int>;

template <class T>
constexpr bool is_real =
    std::is_same_v<const T, const double> || std::is_same_v<const T, const float>;

template <class T>
constexpr bool is_charge_state =
    std::is_same_v<const T, const std::int32_t> || std::is_same_v<const T, const std::int16_t>;

template <class T>
constexpr std::int32_t type_of() {
    if constexpr (is_real<T>) {
        return sizeof(T) == sizeof(double) ? BORIS_F64 : BORIS_F32;
    } else {
        return sizeof(T) == sizeof(std::int32_t) ? BORIS_I32 : BORIS_I16;
    }
}

template <class T, bool writable>
constexpr bool is_viewable =
    writable ? is_real<T> && !std::is_const_v<T> : is_real<T> || is_charge_state<T>;

template <class T>
inline constexpr bool is_row = std::extent_v<T> == 3;
template <class T>
inline constexpr bool is_row<std::array<T, 3>> = true;

inline void require_size(const char *name, std::size_t size, std::size_t needed) {
    if (size != needed) {
        throw Error(Code::size, std::string(name) + " has " + std::to_string(size) +
                                    " entries, not " + std::to_string(needed));
    }
}

} // namespace detail

/// Contiguous elements, like C++20's std::span. By default it is absent, which empty is not.
template <class T>
class Span {
public:
    Span() = default;
    Span(T *data, std::size_t size) : data_(data), size_(size) {}
    template <class Container, detail::If<std::is_same_v<T, detail::Element<Container>> ||
                                          std::is_same_v<T, const detail::Element<Container>>> = 0>
    Span(Container &container) : Span(std::data(container), std::size(container)) {}
    template <class Container, class = detail::Element<const Container>,
              detail::If<!std::is_same_v<Container, Span>> = 0>
    Span(const Container &&) = delete;

    [[nodiscard]] T *data() const { return data_; }
    [[nodiscard]] std::size_t size() const { return size_.value_or(0); }
    [[nodiscard]] T *begin() const { return data_; }
    [[nodiscard]] T *end() const { return data_ + size(); }
    T &operator[](std::size_t i) const { return data_[i]; }

    /// data(), after checking that the span is absent or has `needed` elements.
    [[nodiscard]] T *checked(const char *name, std::size_t needed) const {
        detail::require_size(name, size_.value_or(needed), needed);
        return data_;
    }

private:
    T *data_ = nullptr;
    std::optional<std::size_t> size_;
};

/// One number a particle. By default it is absent.
template <bool writable>
class BasicArray {
    using Raw = std::conditional_t<writable, boris_array, boris_const_array>;
    template <class T>
    using IfViewable = detail::If<detail::is_viewable<T, writable>>;

public:
    BasicArray() = default;

    /// `size` numbers, `stride` bytes apart.
    template <class T, IfViewable<T> = 0>
    BasicArray(T *first, std::size_t size, std::ptrdiff_t stride = sizeof(T)) : size_(size) {
        raw_.data = first;
        raw_.stride = stride;
        raw_.type = detail::type_of<T>();
    }

    template <class Container, IfViewable<detail::Element<Container>> = 0>
    BasicArray(Container &numbers) : BasicArray(std::data(numbers), std::size(numbers)) {}
    template <class Container, class = detail::Element<const Container>>
    BasicArray(const Container &&) = delete;

    /// One value for every particle. The view keeps its own copy.
    template <class T, detail::If<!writable && detail::is_real<T>> = 0>
    BasicArray(T value) : shared_(Shared{value, 0}) {
        raw_.type = detail::type_of<T>();
        if constexpr (std::is_same_v<T, float>) {
            shared_->f32 = value;
        }
    }

    template <bool from, detail::If<from && !writable> = 0>
    BasicArray(const BasicArray<from> &other) : size_(other.size_) {
        raw_.data = other.raw_.data;
        raw_.stride = other.raw_.stride;
        raw_.type = other.raw_.type;
    }

    /// Nothing if the view is absent or shared.
    [[nodiscard]] std::optional<std::size_t> size() const { return size_; }

    /// The C form, which may point into this view, after checking its size.
    [[nodiscard]] Raw checked(const char *name, std::size_t needed) const {
        detail::require_size(name, size_.value_or(needed), needed);
        Raw raw = raw_;
        if constexpr (!writable) {
            if (shared_) {
                raw.data = raw.type == BORIS_F32 ? static_cast<const void *>(&shared_->f32)
                                                 : &shared_->f64;
            }
        }
        return raw;
    }

private:
    friend class BasicArray<!writable>;
    struct Shared {
        double f64;
        float f32;
    };

    Raw raw_{};
    std::optional<std::size_t> size_;
    std::optional<Shared> shared_;
};

using Array = BasicArray<true>;
using ConstArray = BasicArray<false>;

namespace detail {

/// Views the number that `pick` finds in each element.
template <class Container, class Pick>
auto column(Container &elements, const Pick &pick) {
    auto *first = std::size(elements) == 0 ? nullptr : &pick(*std::data(elements));
    using Number = std::remove_pointer_t<decltype(first)>;
    return BasicArray<is_viewable<Number, true>>(first, std::size(elements),
                                                 sizeof(Element<Container>));
}

} // namespace detail

/// Three numbers a particle: `{x, y, z}`, `{x}`, or a container of rows such as Vec3.
template <bool writable>
struct BasicVectors {
    using Component = BasicArray<writable>;
    std::array<Component, 3> components;

    BasicVectors(Component x = {}, Component y = {}, Component z = {}) : components{{x, y, z}} {}

    template <class Container,
              detail::If<detail::is_row<std::remove_const_t<detail::Element<Container>>>> = 0>
    BasicVectors(Container &rows) {
        for (std::size_t k = 0; k < 3; k++) {
            components[k] = detail::column(
                rows, [k](auto &row) -> auto & { return row[k]; });
        }
    }
    template <class Container,
              detail::If<detail::is_row<std::remove_const_t<detail::Element<Container>>>> = 0>
    BasicVectors(const Container &&) = delete;

    template <bool from, detail::If<from && !writable> = 0>
    BasicVectors(const BasicVectors<from> &other)
        : BasicVectors(other.components[0], other.components[1], other.components[2]) {}

    /// The C form, which may point into this view, after checking its sizes.
    [[nodiscard]] auto checked(const char *name, std::size_t needed) const {
        return std::array{components[0].checked(name, needed), components[1].checked(name, needed),
                          components[2].checked(name, needed)};
    }
};

using Vectors = BasicVectors<true>;
using ConstVectors = BasicVectors<false>;

/// Views one member of each struct: a number, or a row such as `float[3]`.
template <class Container, class Member, class Struct>
auto member(Container &structs, Member Struct::*field) {
    if constexpr (detail::is_row<Member>) {
        const auto component = [&](std::size_t k) {
            return detail::column(
                structs, [=](auto &s) -> auto & { return (s.*field)[k]; });
        };
        constexpr bool writable = std::is_same_v<decltype(component(0)), Array>;
        return BasicVectors<writable>(component(0), component(1), component(2));
    } else {
        return detail::column(
            structs, [=](auto &s) -> auto & { return s.*field; });
    }
}

/// Views up to three members of each struct, as the components of a vector.
template <class Container, class... Fields>
auto members(Container &structs, Fields... fields) {
    constexpr bool writable = (std::is_same_v<decltype(member(structs, fields)), Array> && ...);
    return BasicVectors<writable>(member(structs, fields)...);
}

/// One vector for every particle.
template <class T>
ConstVectors shared(const std::array<T, 3> &vector) {
    return {vector[0], vector[1], vector[2]};
}

/// The points that a callback is given at once: component k of point i is `batch[k][i]`.
template <class T>
class Batch {
public:
    Batch(T *data, std::size_t size) : data_(data), size_(size) {}
    [[nodiscard]] std::size_t size() const { return size_; }
    T *operator[](std::size_t k) const { return data_ + k * size_; }

private:
    T *data_;
    std::size_t size_;
};

using Points = Batch<const double>;

namespace detail {

static_assert(sizeof(Vec3) == sizeof(double[3]));

inline double *flat(Vec3 *rows) {
    return reinterpret_cast<double *>(rows);
}

inline const double *flat(const Vec3 *rows) {
    return reinterpret_cast<const double *>(rows);
}

} // namespace detail
} // namespace boris

#endif
