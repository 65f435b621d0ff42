// The public functions.

#include <sys/resource.h>

#include <algorithm>
#include <cerrno>

#include "helpers/sized.h"
#include "integrations/outbox/guard.h"
#include "integrations/outbox/outbox.h"
#include "integrations/outbox/self_test.h"

namespace inputwire::outbox {
namespace {

// Marks a display that has an outbox. The preloaded module has its own copy of all of our
// functions, so the mark is a listener with one of libwayland's.
wl_notify_func_t Mark() {
  return reinterpret_cast<wl_notify_func_t>(reinterpret_cast<void (*)()>(wl_list_init));
}

struct Attachment {
  Attachment(wl_display* display, const inputwire_outbox_options& options)
      : outbox(display, options) {}

  inputwire_outbox outbox;
  Hook<Attachment> mark{*this, Mark()};
  Hook<Attachment> display_destroyed{*this, [](wl_listener* listener, void* /*display*/) {
                                       delete &Hook<Attachment>::OwnerOf(listener);
                                     }};
};

void FillInDefaults(inputwire_outbox_options& options) {
  constexpr std::int64_t kLongestPace = std::chrono::nanoseconds(std::chrono::hours(24)).count();
  rlimit open_files{};
  getrlimit(RLIMIT_NOFILE, &open_files);
  options.pace = std::min(options.pace, kLongestPace);
  if (options.client_bytes == 0) options.client_bytes = std::size_t{8} << 20;
  if (options.total_bytes == 0) options.total_bytes = std::size_t{64} << 20;
  if (options.total_fds == 0)
    options.total_fds = static_cast<std::size_t>(std::min<rlim_t>(open_files.rlim_cur / 2, 4096));
  if (options.client_fds == 0) options.client_fds = (options.total_fds + 1) / 2;
}

// Returns an errno, or 0.
int Attach(wl_display* display, const inputwire_outbox_options* given, inputwire_outbox*& outbox) {
  auto options = given != nullptr ? internal::CopySized(*given) : inputwire_outbox_options{};
  if (display == nullptr || !options || options->pace < 0) return EINVAL;
  if (wl_display_get_destroy_listener(display, Mark()) != nullptr) return EALREADY;
  if (const int error = TestLibwayland()) return error;
  FillInDefaults(*options);
  auto attachment = std::make_unique<Attachment>(display, *options);
  errno = ENOMEM;
  if (!attachment->outbox.Open()) return errno;
  // The mark comes second, so that it is gone before its turn and is never called.
  wl_display_add_destroy_listener(display, &attachment->display_destroyed);
  wl_display_add_destroy_listener(display, &attachment->mark);
  outbox = &attachment.release()->outbox;
  return 0;
}

}  // namespace
}  // namespace inputwire::outbox

inputwire_outbox* inputwire_outbox_attach(wl_display* display,
                                          const inputwire_outbox_options* options) {
  inputwire_outbox* outbox = nullptr;
  int error = ENOMEM;
  inputwire::outbox::HasMemoryFor(
      [&] { error = inputwire::outbox::Attach(display, options, outbox); });
  if (error != 0) errno = error;
  return outbox;
}

void inputwire_outbox_set_exempt(inputwire_outbox* outbox, wl_client* client, bool exempt) {
  if (outbox != nullptr && client != nullptr) outbox->SetExempt(client, exempt);
}
