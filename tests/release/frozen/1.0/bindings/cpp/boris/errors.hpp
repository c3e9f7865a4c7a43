// SPDX-License-Identifier: MIT
#ifndef BORIS_ERRORS_HPP
#define BORIS_ERRORS_HPP

#include <boris.h>

#include <atomic>
#include <climits>
#include <cstdint>
#include <deque>
#include <exception>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace boris {

enum class Code : int {
    ok = BORIS_OK,
    null = BORIS_ERROR_NULL,
    name = BORIS_ERROR_NAME,
    type = BORIS_ERROR_TYPE,
    stride = BORIS_ERROR_STRIDE,
    struct_size = BORIS_ERROR_STRUCT_SIZE,
    value = BORIS_ERROR_VALUE,
    size = BORIS_ERROR_SIZE,
    no_field = BORIS_ERROR_NO_FIELD,
    unsupported = BORIS_ERROR_UNSUPPORTED,
    memory = BORIS_ERROR_MEMORY,
    callback = BORIS_ERROR_CALLBACK,
    cancelled = BORIS_ERROR_CANCELLED,
    stopped = BORIS_ERROR_STOPPED,
};

/// Why a particle stopped. These compare with the entries of a status array.
namespace stop {
enum Reason : std::int32_t {
    state = BORIS_STOP_STATE,
    field = BORIS_STOP_FIELD,
    overflow = BORIS_STOP_OVERFLOW,
    step_limit = BORIS_STOP_STEP_LIMIT,
    outside = BORIS_STOP_OUTSIDE,
    interrupted = BORIS_STOP_INTERRUPTED,
    surface = BORIS_STOP_SURFACE,
    edge = BORIS_STOP_EDGE,
    full = BORIS_STOP_FULL,
    nonadiabatic = BORIS_STOP_NONADIABATIC,
};
} // namespace stop

/// A failed call. what() names the cause.
class Error : public std::runtime_error {
public:
    Error(Code code, const std::string &message) : std::runtime_error(message), code_(code) {}
    [[nodiscard]] Code code() const noexcept { return code_; }

private:
    Code code_;
};

/// Some particles stopped. The others finished, and every output was written.
class Stopped : public Error {
public:
    explicit Stopped(const std::string &message) : Error(Code::stopped, message) {}
};

/// The loaded library's version, to compare with `BORIS_VERSION_NUMBER`.
inline int version() noexcept {
    return boris_version();
}

inline std::string_view status_text(std::int32_t status) noexcept {
    return boris_status_text(status);
}

namespace detail {

[[noreturn]] inline void fail(int code) {
    if (code == BORIS_ERROR_STOPPED) {
        throw Stopped(boris_last_error());
    }
    throw Error(static_cast<Code>(code), boris_last_error());
}

inline void check(int code) {
    if (code != BORIS_OK) {
        fail(code);
    }
}

inline const char *c_string(const std::string &name) {
    if (name.find('\0') != std::string::npos) {
        throw Error(Code::name, "the name contains a null character");
    }
    return name.c_str();
}

/// Carries exceptions past C frames and between threads. A callback that throws returns a ticket,
/// which the library hands to the thread that made the call. So calls that share a callback each
/// get their own exception, and a call that succeeds takes no lock.
class Relay {
public:
    template <class Body>
    int run(const Body &body) noexcept {
        try {
            body();
            return 0;
        } catch (...) {
            return keep(std::current_exception());
        }
    }

    /// Throws the exception that ended this thread's call, if this relay holds it.
    void rethrow(int code) {
        if (code != BORIS_ERROR_CALLBACK && code != BORIS_ERROR_CANCELLED) {
            return;
        }
        const int ticket = boris_last_callback_result();
        const std::lock_guard lock(mutex_);
        for (auto entry = kept_.begin(); entry != kept_.end(); ++entry) {
            if (entry->first == ticket) {
                const std::exception_ptr exception = entry->second;
                kept_.erase(entry);
                std::rethrow_exception(exception);
            }
        }
    }

private:
    /// When several workers throw in one call, only one exception is claimed.
    static constexpr std::size_t capacity = 4096;

    int keep(const std::exception_ptr &exception) noexcept {
        static std::atomic<unsigned> issued{0};
        const int ticket = static_cast<int>(issued++ % INT_MAX) + 1;
        try {
            const std::lock_guard lock(mutex_);
            kept_.emplace_back(ticket, exception);
            if (kept_.size() > capacity) {
                kept_.pop_front();
            }
        } catch (...) {
            return -1; // Out of memory: the caller gets an Error instead.
        }
        return ticket;
    }

    std::mutex mutex_;
    std::deque<std::pair<int, std::exception_ptr>> kept_;
};

} // namespace detail
} // namespace boris

#endif
