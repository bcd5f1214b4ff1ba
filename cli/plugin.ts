import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { Command, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { scaffold } from "../core/host/scaffold.ts";
import { SpiderError, UsageError, withContext } from "../core/model/errors.ts";
import { writeOutput } from "../core/system/files.ts";
import { printable } from "../core/text/format.ts";
import { examples } from "./arguments.ts";
import type { Context } from "./context.ts";
import { note, printLines } from "./output.ts";
import { loadedPlugins, PLUGIN_FLAG } from "./plugin_flag.ts";
import { testCommand } from "./plugin_replay.ts";

function listCommand(context: Context): CommandUnknownOpts {
  return new Command("list")
    .description("show the plugins in the order in which they are asked, and where each comes from")
    .option(...PLUGIN_FLAG)
    .addHelpText("after", examples([["With your own plugins", "plugin list --plugin my-plugins/"]]))
    .action(async (flags) => {
      const rows = (await loadedPlugins(context, flags)).map(({ plugin, file, replaces }, index) => [
        String(index + 1).padStart(2),
        plugin.name,
        `${file ?? "built-in"}${replaces ? " (replaces the built-in)" : ""}`,
        [plugin.turn && `[${plugin.turn}]`, plugin.description].filter(Boolean).join(" "),
      ]);
      const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
      await printLines(
        rows.map((row) => printable(row.map((cell, i) => cell.padEnd(width(i))).join("  ").trimEnd())),
      );
    });
}

function newCommand(): CommandUnknownOpts {
  return new Command("new")
    .description("write a working plugin, and the types that let an editor check it")
    .argument("<NAME>", "the plugin's name, after a folder if it is not to go into this one")
    .addHelpText("after", examples([["Write my-plugins/acme.ts", "plugin new my-plugins/acme"]]))
    .action(async (word) => {
      const [folder, name] = [dirname(word), basename(word, ".ts")];
      if (!/^[a-z\d][\w-]*$/i.test(name)) {
        throw new UsageError(`a plugin's name has letters, digits, - and _, unlike "${name}"`);
      }
      const path = join(folder, `${name}.ts`);
      if (fs.existsSync(path)) throw new SpiderError(`${path} exists already; choose another name`);
      const { plugin, types } = scaffold(name);
      withContext(`cannot write ${folder}`, () => fs.mkdirSync(folder, { recursive: true }));
      writeOutput(join(folder, types.file), types.text);
      writeOutput(path, plugin);
      await printLines([path, join(folder, types.file)].map(printable));
      note(`try it on a recording: olsr-spider plugin test DIR --plugin ${path} --update`);
    });
}

/** `plugin list`, `plugin new` and `plugin test`. */
export function pluginCommand(context: Context): CommandUnknownOpts {
  return new Command("plugin")
    .description("list, write and test firmware plugins")
    .addCommand(listCommand(context))
    .addCommand(newCommand())
    .addCommand(testCommand(context))
    .addHelpText(
      "after",
      examples([
        ["Start a plugin", "plugin new acme"],
        ["Test it against recorded routers", "plugin test recordings --plugin acme.ts"],
      ]),
    );
}
