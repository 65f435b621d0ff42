#include <memory>

#include "capi/boundary.h"
#include "inputwire/c_host.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/libinput_pacer.h"
#include "inputwire/paced_libinput.h"

struct inputwire_libinput_pacer {
  explicit inputwire_libinput_pacer(std::unique_ptr<inputwire::EpollLooper> own_looper)
      : looper(std::move(own_looper)), pacer(*looper) {}

  std::unique_ptr<inputwire::EpollLooper> looper;
  inputwire::Pacer pacer;
  std::unique_ptr<inputwire::PacedLibinput> paced;
  bool has_read = false;
};

int inputwire_libinput_pacer_create(libinput* context,
                                    const inputwire_libinput_pacer_options* options,
                                    inputwire_libinput_pacer** pacer) {
  return inputwire::capi::Guard(pacer, "pacer", [&]() -> int {
    *pacer = nullptr;
    const auto known = inputwire::capi::ReadOrDefault(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    auto looper = inputwire::EpollLooper::Create();
    if (!looper.ok()) return inputwire::ReportToC(looper.status());
    auto made = std::make_unique<inputwire_libinput_pacer>(std::move(*looper));
    const auto diagnose = [given = *known](const inputwire::Diagnostic& diagnostic) {
      inputwire::capi::CallBack(given.diagnostic, given.data, diagnostic.message.c_str());
    };
    auto paced = inputwire::PacedLibinput::Create(
        made->pacer, context,
        {.on_events = [self = made.get()] { self->has_read = true; }, .on_diagnostic = diagnose});
    if (!paced.ok()) return inputwire::ReportToC(paced.status());
    made->paced = std::move(*paced);
    *pacer = made.release();
    return INPUTWIRE_OK;
  });
}

void inputwire_libinput_pacer_destroy(inputwire_libinput_pacer* pacer) { delete pacer; }

void inputwire_libinput_pacer_opened(inputwire_libinput_pacer* pacer, int fd) {
  if (pacer != nullptr) inputwire::capi::Guard([&] { pacer->paced->OnOpened(fd); });
}

void inputwire_libinput_pacer_closing(inputwire_libinput_pacer* pacer, int fd) {
  if (pacer != nullptr) inputwire::capi::Guard([&] { pacer->paced->OnClosing(fd); });
}

int inputwire_libinput_pacer_get_fd(const inputwire_libinput_pacer* pacer) {
  return inputwire::capi::Guard(pacer, "pacer", [&] { return pacer->looper->fd(); });
}

int inputwire_libinput_pacer_dispatch(inputwire_libinput_pacer* pacer) {
  return inputwire::capi::Guard(pacer, "pacer", [&]() -> int {
    pacer->has_read = false;
    pacer->looper->Dispatch();
    if (!pacer->has_read) pacer->paced->Dispatch();
    return INPUTWIRE_OK;
  });
}

libinput_event* inputwire_libinput_pacer_get_event(inputwire_libinput_pacer* pacer) {
  return inputwire::capi::Guard(pacer, "pacer", [&] { return pacer->paced->NextEvent(); });
}

int inputwire_libinput_pacer_set_interval(inputwire_libinput_pacer* pacer, int64_t interval) {
  return inputwire::capi::Guard(pacer, "pacer", [&] {
    return inputwire::ReportToC(pacer->pacer.SetInterval(inputwire::Duration(interval)));
  });
}
