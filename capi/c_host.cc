#include "inputwire/c_host.h"

#include "capi/host.h"

namespace inputwire {

Dispatcher& DispatcherOf(inputwire_host& host) { return host.dispatcher; }

Token TokenOf(const inputwire_host& host, inputwire_channel channel) {
  return host.callbacks.TokenOf(channel);
}

inputwire_channel ChannelOf(const inputwire_host& host, Token token) {
  return host.callbacks.ChannelOf(token);
}

inputwire_channel AdoptToken(inputwire_host& host, Token token) {
  const inputwire_channel known = ChannelOf(host, token);
  return known != 0 || token == Token() ? known : host.callbacks.Add(token);
}

int ReportToC(const absl::Status& status) { return capi::Report(status); }

}  // namespace inputwire
