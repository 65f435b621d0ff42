#pragma once

#include <map>

#include "inputwire/inputwire.h"
#include "inputwire/token.h"

namespace inputwire::capi {

// The numbers by which C knows tokens.
class ChannelNumbers {
 public:
  // `channel` is the token itself, or that of the channel which its window shares.
  inputwire_channel Add(Token token, Token channel) {
    entries_[++last_] = {token, channel};
    return numbers_[token] = last_;
  }

  // A channel takes the windows that share it along.
  void Remove(Token token) {
    std::erase_if(entries_, [&](const auto& entry) {
      const bool goes = entry.second.token == token || entry.second.channel == token;
      if (goes) numbers_.erase(entry.second.token);
      return goes;
    });
  }

  inputwire_channel NumberOf(Token token) const {
    const auto found = numbers_.find(token);
    return found != numbers_.end() ? found->second : 0;
  }

  Token TokenOf(inputwire_channel number) const { return Find(number).token; }
  Token ChannelOf(inputwire_channel number) const { return Find(number).channel; }

 private:
  struct Entry {
    Token token;
    Token channel;
  };

  Entry Find(inputwire_channel number) const {
    const auto found = entries_.find(number);
    return found != entries_.end() ? found->second : Entry();
  }

  inputwire_channel last_ = 0;
  std::map<Token, inputwire_channel> numbers_;
  std::map<inputwire_channel, Entry> entries_;
};

}  // namespace inputwire::capi
