/** Prometheus's text format, as node exporters send it. */
import { lines } from "./words.ts";

export interface Sample {
  name: string;
  labels: Record<string, string | undefined>;
  /** `NaN` where the exporter has no value. */
  value: number;
}

const LINE = /^(\w+)(?:\{(.*)\})? +(\S+)(?: \d+)?$/;
const LABEL = /\b(\w{1,64})="((?:[^"\\]|\\.)*)"/g;
const LONGEST_LINE = 2000;

/** The samples whose name is `wanted`. Other lines are passed over. Never throws. */
export function readSamples(text: string, wanted: RegExp): Sample[] {
  const samples: Sample[] = [];
  for (const line of lines(text)) {
    const [, name, labels = "", value] =
      line.length <= LONGEST_LINE && wanted.test(line) && LINE.exec(line) || [];
    if (!name) continue;
    const pairs = Array.from(labels.matchAll(LABEL), ([, key, text = ""]) => [
      key,
      text.replace(/\\(.)/g, (_, letter) => letter === "n" ? "\n" : letter),
    ]);
    samples.push({ name, labels: Object.fromEntries(pairs), value: Number(value) });
  }
  return samples;
}
