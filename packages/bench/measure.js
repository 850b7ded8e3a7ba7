import { do_not_optimize, measure } from "mitata";

const ROUNDS = 5;

export const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}x`;

/** Nanoseconds per call of each contender: the median of rounds in which they take turns, collection included. */
export async function race(contenders, milliseconds = 200) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const { avg } = await measure(() => do_not_optimize(run()), {
        min_cpu_time: milliseconds * 1e6,
        min_samples: 5,
      });
      samples[name].push(avg);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
}

/** The bytes that stay held by what a function returns. */
export function heapHeld(make) {
  const used = () => {
    // The last regular expression that matched keeps its subject alive.
    /a/.test("a");
    gc();
    gc();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const before = used();
  const held = make();
  const bytes = used() - before;
  do_not_optimize(held);
  return bytes;
}

export function duration(nanoseconds) {
  const [scale, unit] = nanoseconds >= 1e6 ? [1e6, "ms"] : nanoseconds >= 1e3 ? [1e3, "µs"] : [1, "ns"];
  return `${Number((nanoseconds / scale).toPrecision(3))} ${unit}`;
}

export function table(head, rows) {
  for (const row of [head, head.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}
