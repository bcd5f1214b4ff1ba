/** Loaded before a measured script: prints the process's CPU time and peak memory as its last line. Linux only. */
import process from "node:process";

process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))[1]);
  console.error(JSON.stringify({ cpu: (user + system) / 1e6, megabytes: kilobytes * 1024 / 1e6 }));
});
