// Every copy of SDL calls its own functions through a table, however it is linked, and lets the
// library that a variable names fill the table. This module has a shared SDL fill it, and then puts
// its hooks in a few slots.

#include <dlfcn.h>

#include <array>
#include <cstdlib>
#include <string>

#include "helpers/run_settings.h"
#include "helpers/take_text.h"
#include "integrations/sdl/api.h"
#include "integrations/sdl/run/hooks.h"
#include "integrations/sdl/run/report.h"

namespace inputwire::sdl {
namespace {

constexpr bool kIsSdl3 = SDL_MAJOR_VERSION == 3;
constexpr internal::RunModule kModule = kIsSdl3 ? internal::kRunSdl3 : internal::kRunSdl2;
constexpr const char* kSoname = kIsSdl3 ? "libSDL3.so.0" : "libSDL2-2.0.so.0";

struct Table {
  Uint32 version = 0;
  void* slots = nullptr;
  Uint32 bytes = 0;
};

Dl_info PlaceOf(const void* address) {
  Dl_info place{};
  dladdr(address, &place);
  return place;
}

// A shared SDL. It is never unloaded, since a table may point into it.
class Library {
 public:
  Library() = default;
  Library(const char* file, int flags)
      : handle_(file != nullptr && *file != '\0' ? dlopen(file, RTLD_NOW | flags) : nullptr),
        entry_(handle_ != nullptr ? dlsym(handle_, "SDL_DYNAPI_entry") : nullptr) {}

  explicit operator bool() const { return entry_ != nullptr; }

  bool Owns(const Table& table) const {
    return PlaceOf(entry_).dli_fbase == PlaceOf(table.slots).dli_fbase;
  }

  // Fails if the table is a newer SDL's.
  bool Fill(const Table& table) const {
    using Entry = Sint32 (*)(Uint32, void*, Uint32);
    return entry_ != nullptr &&
           reinterpret_cast<Entry>(entry_)(table.version, table.slots, table.bytes) == 0;
  }

  // Fails if it is too old for virtual gamepads.
  bool Bind() const {
    bool complete = entry_ != nullptr;
    const auto bind = [&]<typename Function>(Function*& function, const char* name) {
      if (complete) function = reinterpret_cast<Function*>(dlsym(handle_, name));
      complete = complete && function != nullptr;
    };
#define INPUTWIRE_BIND(function) bind(function, SDL_STRINGIFY_ARG(function));
    INPUTWIRE_SDL_FUNCTIONS(INPUTWIRE_BIND)
#undef INPUTWIRE_BIND
    return complete;
  }

 private:
  void* handle_ = nullptr;
  void* entry_ = nullptr;
};

// The one that the user named, else the game's own, else the system's.
Library ChooseAndFill(const Table& table, const Library& own) {
  const auto serves = [&](const Library& library) {
    if (!library.Bind()) return false;
    // Any call brings the library here with its own table, which it would never do once it has
    // filled another's.
    if (!library.Owns(table)) SDL_WasInit(0);
    return library.Fill(table);
  };
  const char* named = std::getenv(kModule.users_sdl);
  for (std::string_view names = named != nullptr ? named : ""; !names.empty();) {
    const Library library(std::string(internal::TakeUpTo(names, ",")).c_str(), RTLD_LOCAL);
    if (serves(library)) return library;
  }
  if (serves(own)) return own;
  // The game may have brought an old copy under the usual name.
  for (const std::string folder : {"", INPUTWIRE_SDL_FOLDER "/"}) {
    const Library library((folder + kSoname).c_str(), RTLD_LOCAL);
    if (serves(library)) return library;
  }
  return {};
}

// The module for SDL3 sees all that a game does on sdl2-compat, and can give it sensors too.
bool IsServedBeneath() {
  return IsCompat() && Library(std::getenv(internal::kRunSdl3.loaded_by), RTLD_NOLOAD);
}

bool Enter(const Table& table) {
  static Library chosen;
  static Table chosen_ones_table;
  const Library own(PlaceOf(table.slots).dli_fname, RTLD_NOLOAD);
  if (chosen) {
    if (!chosen.Fill(table)) return own.Fill(table);
  } else if (const Library found = ChooseAndFill(table, own)) {
    chosen = found;
  } else {
    if (chosen) chosen.Bind();  // It has come with its own table in the meantime.
    SayNoGamepads(std::string("this needs ") + kSoname +
                  (kIsSdl3 ? "" : ", of SDL 2.24 or later,") +
                  " at least as new as the program's own SDL");
    return own.Fill(table);
  }
  if (IsServedBeneath()) return true;
  // A process may hold several copies. As it fills the table of one, a library resets its own.
  if (chosen.Owns(table)) chosen_ones_table = table;
  for (const Table& each : {table, chosen_ones_table}) {
    InstallHooks({static_cast<void**>(each.slots), each.bytes / sizeof(void*)});
  }
  return true;
}

}  // namespace
}  // namespace inputwire::sdl

// NOLINTNEXTLINE(readability-identifier-naming): SDL looks for this name.
extern "C" [[gnu::visibility("default")]] Sint32 SDL_DYNAPI_entry(Uint32 version, void* table,
                                                                  Uint32 bytes) {
  return inputwire::sdl::Enter({version, table, bytes}) ? 0 : -1;
}
