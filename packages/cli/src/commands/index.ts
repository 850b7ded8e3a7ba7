import type { Command } from "../arguments.js";
import { check } from "./check.js";
import { convert } from "./convert.js";
import { del } from "./del.js";
import { describe } from "./describe.js";
import { explain } from "./explain.js";
import { get } from "./get.js";
import { list } from "./list.js";
import { merge } from "./merge.js";
import { run } from "./run.js";
import { set } from "./set.js";
import { types } from "./types.js";

/** The commands by name, in the order of the help. */
export const commands = new Map<string, Command>(
  Object.entries({ get, set, del, merge, list, explain, check, describe, convert, types, run }),
);
