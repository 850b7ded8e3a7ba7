// A YAML alias repeats a value elsewhere. Where an edit may change such a value, its repeats change too.

import { firstDifference } from "../store/comparing.js";
import type { Found } from "../store/found.js";
import type { Content } from "./content.js";

/** For a key that does not read back as wanted: the path at which it differs, if that only repeats another value. */
export function followerIn(
  key: Found,
  written: Content,
  wanted: Content,
  repeats: string[][],
): string | undefined {
  const { paths } = written.view;
  const [one, other] = [written, wanted].map((content) => {
    const found = content.at(key.steps);
    return found?.value && content.valueAt(found);
  });
  const steps = [...key.steps, ...paths.stepsIn(firstDifference(one, other) ?? [])];
  const isRepeat = repeats.some((repeat) =>
    paths.stepsIn(repeat).every((step, index) => step === steps[index]),
  );
  return isRepeat ? paths.join(steps) : undefined;
}
