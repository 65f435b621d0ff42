#include "cli/help.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

namespace inputwire::cli {
namespace {

using absl::StrAppendFormat;
using std::string;

constexpr std::size_t kWidth = 100;

string Usage(const Command& command) {
  string usage = "inputwire " + string(command.name);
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

string Overview(const std::vector<Command>& commands) {
  string text = "Usage: inputwire COMMAND [OPTION]...\n\nCommands:\n";
  for (const Command& command : commands) {
    const std::string_view first_sentence = command.summary.substr(0, command.summary.find(". "));
    StrAppendFormat(&text, "  %-9s %s%s\n", string(command.name), Wrap(first_sentence, 12),
                    first_sentence.ends_with('.') ? "" : ".");
  }
  return text +
         "\n'inputwire COMMAND --help' gives a command's options, with examples.\n"
         "'inputwire --version' gives the version, and 'inputwire help --man' the manual page.\n";
}

string Help(const Command& command) {
  string text = absl::StrFormat("Usage: %s\n\n%s\n", Usage(command), Wrap(command.summary, 0));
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
  string page = ".TH INPUTWIRE 1 \"\" \"inputwire " INPUTWIRE_VERSION
                "\"\n.SH NAME\ninputwire \\- replay, serve and inspect input events\n"
                ".SH SYNOPSIS\n.B inputwire\nCOMMAND [OPTION]...\n.SH COMMANDS\n";
  for (const Command& command : commands) {
    StrAppendFormat(&page, ".SS %s\n%s\n", Roff(Usage(command)), Roff(command.summary));
    for (const Option& option : command.options) {
      StrAppendFormat(&page, ".TP\n.B %s\n%s\n", Roff(Spelling(option)), Roff(option.help));
    }
    page += ".PP\n.EX\n";
    for (const std::string_view example : command.examples) page += Roff(example) + "\n";
    page += ".EE\n";
  }
  return page +
         ".SH ENVIRONMENT\n.TP\n.B XDG_RUNTIME_DIR\nThe folder for sockets that are given by "
         "name.\n"
         ".TP\n.B INPUTWIRE_SOCKET\nThe host's socket, in place of inputwire\\-0.\n"
         ".SH EXIT STATUS\n0 for success, 1 for a failure, 2 for wrong usage.\n";
}

}  // namespace inputwire::cli
