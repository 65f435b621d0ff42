#pragma once

#include <optional>
#include <tuple>
#include <variant>

#include "transport/wire/message.h"

namespace inputwire::internal {

template <typename Event>
concept IsWindowState = Kind<Event>::kRole == Role::kWindowState;

template <typename... Events>
using OneOfEachState = decltype(std::tuple_cat(
    std::conditional_t<IsWindowState<Events>, std::tuple<std::optional<Events>>,
                       std::tuple<>>()...));

// Room for one event of each kind that states something about a window.
using WindowStates = WithPlainEvents<OneOfEachState>;

template <typename... Events>
std::variant<Events...> AnyOneOf(std::tuple<std::optional<Events>...>);

// An event of any such kind.
using WindowState = decltype(AnyOneOf(WindowStates()));

}  // namespace inputwire::internal
