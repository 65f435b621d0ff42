#include "inputwire/token.h"

#include <sys/random.h>

#include "transport/os/os.h"

namespace inputwire {

absl::StatusOr<Token> Token::Generate() {
  Token token;
  if (internal::RetryOnInterrupt([&] { return getrandom(&token, sizeof token, 0); }) < 0) {
    return internal::SystemError("cannot make a token");
  }
  return token;
}

}  // namespace inputwire
