#include "cli/usage/completion.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "cli/usage/help.h"

namespace inputwire::cli {
namespace {

// What may stand where the help shows a value or operands.
struct Offer {
  std::string words{};  // With spaces between them.
  bool files = false;
};

// In the help, what is typed as it stands is in lower case, and comes first in its alternative.
Offer OfferFor(std::string_view spelling) {
  const std::string text(spelling);
  std::vector<std::string> words;
  for (const absl::string_view alternative : absl::StrSplit(text, '|')) {
    const absl::string_view phrase = absl::StripAsciiWhitespace(alternative);
    if (phrase.empty() || !absl::ascii_islower(static_cast<unsigned char>(phrase[0]))) continue;
    words.emplace_back(phrase.substr(0, phrase.find(' ')));
  }
  Offer offer{.words = absl::StrJoin(words, " ")};
  for (const char* kind : {"FILE", "PATH", "OUT.", "DEVICE", "PROGRAM"}) {
    offer.files |= absl::StrContains(text, kind);
  }
  return offer;
}

std::string CommandNames(const std::vector<Command>& commands) {
  std::string names;
  for (const Command& command : commands) names.append(command.name).append(" ");
  return names + "help";
}

std::vector<Option> WithHelp(std::vector<Option> options) {
  options.push_back({"help", "", "Show the options, with examples."});
  return options;
}

std::string ShellQuote(const std::string& text) {
  return "'" + absl::StrReplaceAll(text, {{"'", R"('\'')"}}) + "'";
}

std::string BashOffer(const Offer& offer) {
  return absl::StrFormat("words='%s' files=%s", offer.words, offer.files ? "1" : "");
}

std::string ZshAction(const Offer& offer) {
  if (offer.files) return "_files";
  return offer.words.empty() ? " " : "(" + offer.words + ")";
}

}  // namespace

std::string BashCompletion(const std::vector<Command>& commands) {
  std::string cases;
  for (const Command& command : commands) {
    std::string flags;
    absl::StrAppendFormat(&cases, "    %s)\n      case $before in\n", std::string(command.name));
    for (const Option& option : WithHelp(command.options)) {
      flags.append(" --").append(option.name);
      if (option.value.empty()) continue;
      absl::StrAppendFormat(&cases, "        --%s) %s ;;\n", std::string(option.name),
                            BashOffer(OfferFor(option.value)));
    }
    absl::StrAppendFormat(&cases, "        *) %s flags='%s' ;;\n      esac ;;\n",
                          BashOffer(OfferFor(command.operands)), flags.substr(1));
  }
  return absl::StrFormat(R"(_inputwire() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words= files= flags=
  # bash splits --name=value into three words.
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=${COMP_WORDS[COMP_CWORD - 2]}; fi
  if ((COMP_CWORD == 1)); then
    words='%1$s' flags='--help --version'
  else case ${COMP_WORDS[1]} in
    help) words='%1$s' flags='--man --bash --zsh --fish' ;;
%2$s  esac fi
  if [[ $flags && ($word == -* || ! $words$files) ]]; then words=$flags files=; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" ${files:+-f} -- "$word")
}
complete -o filenames -F _inputwire inputwire
)",
                         CommandNames(commands), cases);
}

std::string ZshCompletion(const std::vector<Command>& commands) {
  std::string summaries;
  std::string cases;
  for (const Command& command : commands) {
    const std::string name(command.name);
    summaries += "    " + ShellQuote(name + ":" + FirstSentence(command.summary)) + "\n";
    cases += "  " + name + ") _arguments -S";
    for (const Option& option : WithHelp(command.options)) {
      const bool has_value = !option.value.empty();
      std::string spec = absl::StrFormat(
          "*--%s%s[%s]", std::string(option.name), has_value ? "=" : "",
          absl::StrReplaceAll(FirstSentence(option.help), {{"]", "\\]"}, {":", "\\:"}}));
      if (has_value)
        absl::StrAppend(&spec, ":", std::string(option.value), ":",
                        ZshAction(OfferFor(option.value)));
      cases += " \\\n    " + ShellQuote(spec);
    }
    const Offer operands = OfferFor(command.operands);
    if (!operands.words.empty())
      cases += " \\\n    " + ShellQuote("1:action:" + ZshAction(operands));
    if (!command.operands.empty()) cases += operands.files ? " '*:file:_files'" : " '*:operand: '";
    cases += " ;;\n";
  }
  return absl::StrFormat(R"(#compdef inputwire
if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
  local -a subcommands=(
%s    'help:Show the help'
  )
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
%sesac
)",
                         summaries, cases);
}

std::string FishCompletion(const std::vector<Command>& commands) {
  std::string script = absl::StrFormat(R"(function __inputwire_command_is
    set -l words (commandline -opc)
    test "$words[2]" = "$argv[1]"
end
complete -c inputwire -f
complete -c inputwire -n __inputwire_command_is -l version -d 'Show the version'
complete -c inputwire -n __inputwire_command_is -a help -d 'Show the help'
complete -c inputwire -n '__inputwire_command_is help' -a '%s'
)",
                                       CommandNames(commands));
  const auto offering = [](const Offer& offer) {
    return (offer.files ? " -F" : " -f") + (offer.words.empty() ? "" : " -a '" + offer.words + "'");
  };
  for (const Command& command : commands) {
    const std::string name(command.name);
    const std::string start = "complete -c inputwire -n '__inputwire_command_is " + name + "'";
    absl::StrAppendFormat(&script, "complete -c inputwire -n __inputwire_command_is -a %s -d %s\n",
                          name, ShellQuote(FirstSentence(command.summary)));
    script += start + offering(OfferFor(command.operands)) + "\n";
    for (const Option& option : WithHelp(command.options)) {
      absl::StrAppendFormat(&script, "%s -l %s%s -d %s\n", start, std::string(option.name),
                            option.value.empty() ? "" : " -r" + offering(OfferFor(option.value)),
                            ShellQuote(FirstSentence(option.help)));
    }
  }
  return script;
}

}  // namespace inputwire::cli
