#include "inputwire/c_host.h"

#include "capi/mice.h"

namespace inputwire {

Dispatcher& DispatcherOf(inputwire_host& host) {
  capi::UseSeat(&host);
  return host.dispatcher;
}

VibratorService& VibrationOf(inputwire_host& host) { return host.vibration; }

Pacer& PacerOf(inputwire_host& host) { return host.pacer; }

void Diagnose(inputwire_host& host, const Diagnostic& diagnostic) {
  host.callbacks.OnDiagnostic(diagnostic);
}

Token TokenOf(const inputwire_host& host, inputwire_channel channel) {
  return host.channels.TokenOf(channel);
}

inputwire_channel ChannelOf(const inputwire_host& host, Token token) {
  return host.channels.NumberOf(token);
}

inputwire_channel AdoptToken(inputwire_host& host, Token token) {
  if (const inputwire_channel known = ChannelOf(host, token); known != 0 || !token) return known;
  const std::optional<ConnectionState> connection = host.dispatcher.State(token);
  return host.channels.Add(token, connection ? connection->token : token);
}

void ForgetToken(inputwire_host& host, Token token) { host.channels.Remove(token); }

int ReportToC(const absl::Status& status) { return capi::Report(status); }

int GuardForC(absl::FunctionRef<int()> body) { return capi::Guard(body); }

}  // namespace inputwire
