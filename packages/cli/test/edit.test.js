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
  ["del php.ini extension --value a", "[PHP]\nextension=a\nextension=b\n", "[PHP]\nextension=b\n"],
  ["del a.service Unit.After --value a", "[Unit]\nAfter=a b\nAfter=c\n", "[Unit]\nAfter=b\nAfter=c\n"],
  ["del a.service S.ExecStart --value /a", "[S]\nExecStart=\nExecStart=/a\n", "[S]\nExecStart=\n"],
  ["del tox.ini s.deps --value a", "[s]\ndeps =\n  a\n  # why\n  b\n", "[s]\ndeps =\n  # why\n  b\n"],
  ["set tox.ini s.run b --add", "[s]\nrun = a\n", "[s]\nrun = a\n    b\n"],
  ["set a.desktop s.l b --add", "[s]\nl=a;\n", "[s]\nl=a;b;\n"],
  ["set smb.conf s.l b --add", "[s]\nl = a\n", "[s]\nl = a\n", /how its program separates/],
  ["set smb.conf new.share.path /x", "", "[new.share]\npath = /x\n"],
  ["set my.cnf mariadb-10.11.port 4", "", "[mariadb-10.11]\nport = 4\n"],
  ["set php.ini Session.session.name x", "[PATH=/w]\na=1\n", "session.name=x\n[PATH=/w]\na=1\n"],
  ["check a.ini", "a = 1\na = 2\n", "a = 1\na = 2\n", /a.ini:2: "a" drops its repeat on line 1/],
  ["convert a.service --out a.service", "[S]\nA=1\nA=${X}\n", "[S]\nA=1\nA=${X}\n"],
])("ini %s leaves the expected text and messages", async (line, before, after, message = /^$/) => {
  const args = line.split(" ");
  const path = folder({ [args[1]]: before, "more.ini": "k = 9" });
  const { stderr } = await start(process.execPath, [COMMAND, ...args], { cwd: path() }).done;
  expect([path.read(args[1]), stderr]).toEqual([after, expect.stringMatching(message)]);
});
