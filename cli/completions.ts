/** Shell completions, made from the commands themselves so that they cannot fall behind. */
import { Argument, Command, type CommandUnknownOpts, type Option } from "@commander-js/extra-typings";
import { examples } from "./arguments.ts";
import { printLines } from "./output.ts";

const NAME = "olsr-spider";

/** One command, as far as completion cares. */
interface Entry {
  /** The words that lead to it, such as `plugin test`; empty for the program. */
  path: string;
  subcommands: readonly CommandUnknownOpts[];
  options: Option[];
  /** The choices of its first argument, if it has such. */
  choices: string[];
}

function entries(command: CommandUnknownOpts, path = ""): Entry[] {
  const entry = {
    path,
    subcommands: command.commands,
    options: command.createHelp().visibleOptions(command),
    choices: command.registeredArguments[0]?.argChoices ?? [],
  };
  return [entry, ...command.commands.flatMap((sub) => entries(sub, `${path} ${sub.name()}`.trim()))];
}

function flagsOf({ short, long }: Option): string[] {
  return [short, long].flatMap((flag) => flag ?? []);
}

function wordsOf({ subcommands, choices }: Entry): string[] {
  return [...subcommands.map((sub) => sub.name()), ...choices];
}

/** Shell code for bash and zsh that sets `flags`, and `offers` where only certain words can follow. */
function lookUp(all: Entry[], { earlier, previous }: { earlier: string; previous: string }): string[] {
  const paths = all.slice(1).map(({ path }) => `" ${path}"`).join("|");
  return [
    '  local at="" flags="" offers="" word',
    `  for word in ${earlier}; do`,
    `    case "$at $word" in ${paths}) at="$at $word" ;; esac`,
    "  done",
    '  case "${at# }" in',
    ...all.map((entry) =>
      `    "${entry.path}") flags="${entry.options.flatMap(flagsOf).join(" ")}" offers="${
        wordsOf(entry).join(" ")
      }" ;;`
    ),
    "  esac",
    `  case "\${at# } ${previous}" in`,
    ...all.flatMap(({ path, options }) =>
      options.filter(({ argChoices }) => argChoices).map((option) =>
        `    ${flagsOf(option).map((flag) => `"${path} ${flag}"`).join("|")}) offers="${
          option.argChoices?.join(" ")
        }" ;;`
      )
    ),
    "  esac",
  ];
}

function bash(all: Entry[]): string[] {
  return [
    "_olsr_spider() {",
    ...lookUp(all, { earlier: '"${COMP_WORDS[@]:1:COMP_CWORD-1}"', previous: "${COMP_WORDS[COMP_CWORD-1]}" }),
    '  case "${COMP_WORDS[COMP_CWORD]}" in -*) offers="$flags" ;; esac',
    '  COMPREPLY=($(compgen -W "$offers" -- "${COMP_WORDS[COMP_CWORD]}"))',
    "}",
    `complete -o default -F _olsr_spider ${NAME}`,
  ];
}

function zsh(all: Entry[]): string[] {
  return [
    `#compdef ${NAME}`,
    "_olsr_spider() {",
    ...lookUp(all, { earlier: '"${(@)words[2,CURRENT-1]}"', previous: "${words[CURRENT-1]}" }),
    '  case "${words[CURRENT]}" in -*) offers="$flags" ;; esac',
    '  if [[ -n "$offers" ]]; then compadd -- ${=offers}; else _files; fi',
    "}",
    "# Loaded from fpath this file is the completion; sourced, it registers one.",
    `if [[ "\${funcstack[1]}" == _${NAME} ]]; then _olsr_spider "$@"; else compdef _olsr_spider ${NAME}; fi`,
  ];
}

function fish(all: Entry[]): string[] {
  const quote = (text: string): string => `'${text.replace(/[\\']/g, "\\$&")}'`;
  return [
    "function __olsr_spider_at",
    "  set -l at ''",
    "  for word in (commandline -opc)[2..-1]",
    `    contains -- "$at $word" ${
      all.slice(1).map(({ path }) => `" ${path}"`).join(" ")
    }; and set at "$at $word"`,
    "  end",
    '  test "$at" = "$argv[1]"',
    "end",
    ...all.flatMap(({ path, subcommands, options, choices }) => {
      const start = `complete -c ${NAME} -n '__olsr_spider_at "${path && ` ${path}`}"'`;
      return [
        ...subcommands.map((sub) => `${start} -f -a ${sub.name()} -d ${quote(sub.description())}`),
        ...choices.map((choice) => `${start} -f -a ${choice}`),
        ...options.map((option) => {
          const flags = flagsOf(option).map((flag) => flag.replace(/^--/, "-l ").replace(/^-(?=.$)/, "-s "));
          const value = option.argChoices
            ? ` -x -a ${quote(option.argChoices.join(" "))}`
            : option.required
            ? " -r"
            : "";
          return `${start} ${flags.join(" ")}${value} -d ${quote(option.description)}`;
        }),
      ];
    }),
  ];
}

const SHELLS = { bash, zsh, fish };

/** `completions SHELL`, for all commands of `program`. */
export function completionsCommand(program: CommandUnknownOpts): CommandUnknownOpts {
  return new Command("completions")
    .description("print the completion script for a shell")
    .addArgument(new Argument("<SHELL>", "the shell").choices(["bash", "zsh", "fish"] as const))
    .addHelpText(
      "after",
      examples([
        ["bash", `completions bash > ~/.local/share/bash-completion/completions/${NAME}`],
        ["zsh, into a folder of $fpath", `completions zsh > ~/.zfunc/_${NAME}`],
        ["fish", `completions fish > ~/.config/fish/completions/${NAME}.fish`],
      ]),
    )
    .action((shell) => printLines(SHELLS[shell](entries(program))));
}
