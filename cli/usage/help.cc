#include "cli/usage/help.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

namespace inputwire::cli {
namespace {

using absl::StrAppendFormat;
using std::string;

constexpr std::size_t kWidth = 100;

constexpr std::string_view kManualHead = R"(.nh
.ad l
.SH NAME
inputwire \- replay, serve and inspect input events
.SH SYNOPSIS
.B inputwire
COMMAND [OPTION]...
.SH DESCRIPTION
inputwire is a library that carries input events from a host, such as a compositor or a game engine,
to its client processes.
This command records devices and plays their recordings, stands in for a host or a client,
and looks inside a running host that has switched debug access on.
.SH COMMANDS
)";

constexpr std::string_view kManualTail = R"(.SH ENVIRONMENT
.TP
.B XDG_RUNTIME_DIR
The folder for sockets that are given by name.
.TP
.B INPUTWIRE_SOCKET
The host's socket, in place of inputwire\-0.
.TP
.B XDG_CONFIG_HOME
In place of \(ti/.config.
.SH FILES
.TP
.I $XDG_RUNTIME_DIR/inputwire\-0
The host's socket. That for debug access has \-debug after its name.
.TP
.I \(ti/.config/inputwire/identity
Your private key for debug access, which is made on first use.
.TP
.I \(ti/.config/inputwire/approved\-keys
The keys that a host admits.
.TP
.I /dev/input/event*
The kernel's input devices.
.SH EXIT STATUS
0 for success, 1 for a failure, 2 for wrong usage.
.SH SEE ALSO
.BR evemu\-record (1),
.BR evtest (1),
.BR libinput (1),
.BR libinput\-record (1)
.PP
The library's guides are installed in
.IR share/doc/inputwire/docs .
)";

string Usage(const Command& command) {
  string usage = "inputwire " + string(command.name);
  if (command.operands.starts_with("--")) return usage + " [OPTION]... " + string(command.operands);
  if (!command.operands.empty()) usage.append(" ").append(command.operands);
  return command.options.empty() ? usage : usage + " [OPTION]...";
}

string Spelling(const Option& option) {
  return "--" + string(option.name) + (option.value.empty() ? "" : " " + string(option.value));
}

// For text that starts in column `indent`.
string Wrap(std::string_view text, std::size_t indent) {
  string wrapped;
  std::size_t column = indent;
  const std::vector<string> words = absl::StrSplit(string(text), ' ');
  for (const string& word : words) {
    if (column > indent) {
      const bool fits = column + 1 + word.size() <= kWidth;
      wrapped.append(fits ? " " : "\n").append(fits ? 0 : indent, ' ');
      column = fits ? column + 1 : indent;
    }
    wrapped += word;
    column += word.size();
  }
  return wrapped;
}

string Roff(std::string_view text) {
  return "\\&" + absl::StrReplaceAll(string(text), {{"\\", "\\e"}, {"-", "\\-"}});
}

}  // namespace

string FirstSentence(std::string_view text) {
  if (text.ends_with('.')) text.remove_suffix(1);
  return string(text.substr(0, text.find(". ")));
}

string Overview(const std::vector<Command>& commands) {
  string text = "Usage: inputwire COMMAND [OPTION]...\n\nCommands:\n";
  for (const Command& command : commands) {
    StrAppendFormat(&text, "  %-9s %s.\n", string(command.name),
                    Wrap(FirstSentence(command.summary), 12));
  }
  return text +
         "\n'inputwire COMMAND --help' gives a command's options, with examples.\n"
         "'inputwire --version' gives the version, and 'inputwire help --man' the manual page.\n"
         "'inputwire help --bash', '--zsh' or '--fish' gives that shell's completion.\n";
}

string Help(const Command& command) {
  string text =
      absl::StrFormat("Usage: %s\n\n%s\n", Wrap(Usage(command), 7), Wrap(command.summary, 0));
  std::size_t widest = 0;
  for (const Option& option : command.options) widest = std::max(widest, Spelling(option).size());
  if (!command.options.empty()) text += "\nOptions:\n";
  for (const Option& option : command.options) {
    StrAppendFormat(&text, "  %-*s  %s\n", widest, Spelling(option), Wrap(option.help, widest + 4));
  }
  text += "\nExamples:\n";
  for (const std::string_view example : command.examples)
    StrAppendFormat(&text, "  %s\n", string(example));
  return text;
}

string ManualPage(const std::vector<Command>& commands) {
  // No hyphenation, which would break paths and options.
  string page = ".nr HY 0\n.TH INPUTWIRE 1 \"\" \"inputwire " INPUTWIRE_VERSION "\"\n";
  page += kManualHead;
  for (const Command& command : commands) {
    StrAppendFormat(&page, ".SS %s\n%s\n", Roff(Usage(command)), Roff(command.summary));
    for (const Option& option : command.options) {
      StrAppendFormat(&page, ".TP\n.B %s\n%s\n", Roff(Spelling(option)), Roff(option.help));
    }
    page += ".PP\n.EX\n";
    for (const std::string_view example : command.examples) page += Roff(example) + "\n";
    page += ".EE\n";
  }
  return page.append(kManualTail);
}

}  // namespace inputwire::cli
