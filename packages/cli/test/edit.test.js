import { expect, test } from "vitest";
import { folder, root, start } from "../../../testdata/sandbox.js";

const COMMAND = process.env.INI_COMMAND ?? `${root}packages/cli/bin/ini.js`;
const FETCH = '[remote "o"]\n\tfetch = a\n\tfetch = b\n';

test.each([
  ["set .gitconfig remote.o.fetch c", FETCH, '[remote "o"]\n\tfetch = c\n', /all 2 values.*--add/],
  ["set .gitconfig remote.o.fetch c --all", FETCH, '[remote "o"]\n\tfetch = c\n'],
  ["set .gitconfig remote.o.fetch c --add", FETCH, `${FETCH}\tfetch = c\n`],
  ["set .gitconfig remote.o.push a,b --add", FETCH, `${FETCH}\tpush = a,b\n`],
  ["del .gitconfig remote.o.fetch --value a", FETCH, '[remote "o"]\n\tfetch = b\n'],
  ["del .gitconfig remote.o.fetch --value z", FETCH, FETCH, /no such item/],
  ["del a.ini t --value b", "t = a, b, ${C}\n", "t = a, ${C}\n"],
  ["del a.ini t[]", "t[] = a\nu = 1\n", "u = 1\n"],
  ["set a.ini a 3 --all", "a = 1\na = 2\n", "a = 3\n"],
  ["set a.ini b.c 1 --section x.y", "[x]\n", "[x]\n\n[x.y]\nb.c = 1\n"],
  ["del a.ini b.c --section x", "[x]\nb.c = 1\n", "[x]\n"],
  ["set .npmrc k ${TOKEN}", "", "k=${TOKEN}\n"],
  ["set a.ini k 2", "k = 1\n!include more.ini\n", "k = 1\n!include more.ini\n", /includes sets it, more.ini/],
  ["check a.ini", "a = 1\na = 2\n", "a = 1\na = 2\n", /a.ini:2: "a" drops its repeat on line 1/],
  ["convert a.service --out a.service", "[S]\nA=1\nA=${X}\n", "[S]\nA=1\nA=${X}\n"],
])("ini %s", async (line, before, after, message = /^$/) => {
  const args = line.split(" ");
  const path = folder({ [args[1]]: before, "more.ini": "k = 9" });
  const { stderr } = await start(process.execPath, [COMMAND, ...args], { cwd: path() }).done;
  expect([path.read(args[1]), stderr]).toEqual([after, expect.stringMatching(message)]);
});
