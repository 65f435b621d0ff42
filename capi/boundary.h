#pragma once

// What every function of a C interface needs, here and in each library that has one.

#include <cxxabi.h>

#include <algorithm>
#include <cstring>
#include <exception>
#include <limits>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "helpers/sized.h"
#include "inputwire/clock.h"
#include "inputwire/export.h"
#include "inputwire/extra_events.h"
#include "inputwire/inputwire.h"

namespace inputwire::internal {

// Makes the two parts this thread's last message, with no allocation, and returns `error`.
INPUTWIRE_API int FailInC(inputwire_error error, std::string_view message,
                          std::string_view more = {});

}  // namespace inputwire::internal

namespace inputwire::capi {

inline int Invalid(std::string_view message, std::string_view more = {}) {
  return internal::FailInC(INPUTWIRE_ERROR_INVALID, message, more);
}

inline int IsNull(std::string_view argument) { return Invalid(argument, " is NULL"); }

// A failure as a function with this result gives it: the code, or else false, 0 or nothing.
template <typename Result>
Result Failure(int error) {
  if constexpr (std::is_same_v<Result, int>) {
    return error;
  } else {
    return Result();
  }
}

// Runs `body`, and turns an exception into a failure.
template <typename Body, typename Result = std::invoke_result_t<Body>>
Result Guard(Body body) {
#ifdef __cpp_exceptions
  try {
    return body();
#ifdef __GLIBCXX__
  } catch (const abi::__forced_unwind&) {
    throw;  // The thread is being cancelled, which has to go on.
#endif
  } catch (const std::bad_alloc&) {
    return Failure<Result>(internal::FailInC(INPUTWIRE_ERROR_SYSTEM, "out of memory"));
  } catch (const std::exception& exception) {
    return Failure<Result>(
        internal::FailInC(INPUTWIRE_ERROR_SYSTEM, "a C++ exception: ", exception.what()));
  } catch (...) {
    return Failure<Result>(internal::FailInC(INPUTWIRE_ERROR_SYSTEM, "a C++ exception"));
  }
#else
  return body();
#endif
}

// Likewise, unless the handle that the message calls `name` is NULL.
template <typename Handle, typename Body, typename Result = std::invoke_result_t<Body>>
Result Guard(Handle* handle, std::string_view name, Body body) {
  if (handle == nullptr) return Failure<Result>(IsNull(name));
  return Guard(body);
}

// Calls the user's function, if there is one. Nothing that it throws unwinds the library.
template <typename Result, typename... Parameters, typename... Arguments>
Result CallBack(Result (*callback)(Parameters...), Arguments... arguments) {
  if (callback == nullptr) return Result();
  return Guard([&] { return callback(arguments...); });
}

// Whether a caller's struct can be used. If not, the message says why.
template <typename Struct>
bool HasSize(const Struct* given, std::string_view name) {
  if (given == nullptr) {
    IsNull(name);
    return false;
  }
  if (given->size < sizeof given->size) Invalid("the size is not set in ", name);
  return given->size >= sizeof given->size;
}

// A caller's struct, which may be from an earlier or a later version.
template <typename Struct>
std::optional<Struct> Read(const Struct* given, std::string_view name) {
  if (!HasSize(given, name)) return std::nullopt;
  return internal::CopySized(*given);
}

// Likewise, where NULL means the defaults.
template <typename Struct>
std::optional<Struct> ReadOrDefault(const Struct* given, std::string_view name) {
  return given != nullptr ? Read(given, name) : Struct{};
}

// Gives `take` each of an array of them, whose step is the caller's size of one and not ours.
template <typename Struct, typename Take>
bool ReadEach(const Struct* next, std::size_t count, std::string_view name, Take take) {
  for (; count > 0; --count) {
    const std::optional<Struct> known = Read(next, name);
    if (!known) return false;
    take(*known);
    next = reinterpret_cast<const Struct*>(reinterpret_cast<const char*>(next) + known->size);
  }
  return true;
}

// Fills in as much of a caller's struct as both sides know.
template <typename Struct>
bool Write(Struct value, Struct* out) {
  if (!HasSize(out, "out")) return false;
  value.size = out->size;
  std::memcpy(out, &value, std::min(out->size, sizeof value));
  return true;
}

inline std::string StringOf(const char* text) { return text != nullptr ? text : ""; }

inline Timestamp TimeOf(std::int64_t nanoseconds) { return Timestamp(Duration(nanoseconds)); }

// A value too wide for the enum stays out of range, where a cast could wrap it into a valid one.
template <typename Enum>
Enum Narrow(std::uint32_t value) {
  return static_cast<Enum>(
      std::min<std::uint32_t>(value, std::numeric_limits<std::underlying_type_t<Enum>>::max()));
}

inline inputwire_vector ToC(Vector3 vector) { return {vector.x, vector.y, vector.z}; }

// Its name points into `info`.
inline inputwire_device_info ToC(const DeviceInfo& info) {
  std::uint32_t sources = 0;
  for (const Source source : info.sources) sources |= 1U << static_cast<unsigned>(source);
  return {sizeof(inputwire_device_info),
          info.name.c_str(),
          sources,
          info.vendor,
          info.product,
          info.has_rumble,
          info.swaps_north_and_west,
          {},
          static_cast<std::uint64_t>(info.identity),
          info.has_sensors,
          {}};
}

}  // namespace inputwire::capi
