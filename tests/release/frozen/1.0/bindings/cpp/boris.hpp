// SPDX-License-Identifier: MIT
/// @file boris.hpp
/// @brief The C++17 interface. boris.h states what each call computes.
#ifndef BORIS_HPP
#define BORIS_HPP

#include "boris/solver.hpp"

#endif
