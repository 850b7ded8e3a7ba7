import { describe, expect, test } from "vitest";
import { onFile } from "./command.js";

const POD = `image:
  tag: one
notes:
  a: x
containers:
  - name: db
    image: pg
  - name: web
    image: nginx
`;
const MANY = "kind: Service\nspec:\n  port: 80\n---\n# the app\nkind: Deployment\nspec:\n  replicas: 1\n";
const PEERS = "[Peer]\nPublicKey = a/+=\n\n[Peer]\nPublicKey = b=\n";
const TABLES = '[[bin]]\nname = "a"\n\n[[bin]]\nname = "b"\n';

describe("a path that can be resolved", () => {
  test.each([
    ["set p.yaml .image.tag two", POD, POD.replace("one", "two")],
    ['set p.yaml notes."a.io/b" z', POD, POD.replace("a: x\n", "a: x\n  a.io/b: z\n")],
    ['set p.yaml notes["a.io/b"] z', POD, POD.replace("a: x\n", "a: x\n  a.io/b: z\n")],
    ["set p.yaml notes.a\\.io/b z", POD, POD.replace("a: x\n", "a: x\n  a.io/b: z\n")],
    ["set p.yaml containers[name=web].image z", POD, POD.replace("nginx", "z")],
    ['set p.yaml .containers[name=="db"].image z', POD, POD.replace("pg", "z")],
    ["set p.yaml containers[1].image z", POD, POD.replace("nginx", "z")],
    ["set p.yaml containers.2.name z", POD, `${POD}  - name: z\n`, /"containers.2" is a new item/],
    ["set p.yaml containers[name=web].env[0].name A", POD, `${POD}    env:\n      - name: A\n`],
    ["set p.yaml containers.1.env.0.name A", POD, `${POD}    env:\n      - name: A\n`],
    ["set p.yaml containers[name=web].args[] run", POD, `${POD}    args:\n      - run\n`],
    ["del p.yaml containers[name=db]", POD, POD.replace("  - name: db\n    image: pg\n", "")],
    ["set p.json a[b=c] 2", '{"a[b=c]": 1}', '{"a[b=c]": 2}'],
    ["set p.json .a.b 2", '{".a": {"b": 1}, "a": {"b": 1}}', '{".a": {"b": 2}, "a": {"b": 1}}'],
    [
      'set p.json exports.".".import b',
      '{"exports": {".": {"import": "a"}}}',
      '{"exports": {".": {"import": "b"}}}',
    ],
    ["set p.json 1.a 3", '[{"a": 1}, {"a": 2}]', '[{"a": 1}, {"a": 3}]'],
    ["set p.json [] 3", "[1, 2]", "[1, 2, 3]"],
    ["set p.json5 [0] 3", "[]", "[\n  3\n]"],
    ["del p.yaml [name=a]", "- name: a\n- name: b\n", "- name: b\n"],
    ["set m.yaml 0.spec.port 81", MANY, MANY.replace("80", "81")],
    ["set m.yaml [kind=Deployment].spec.replicas 3", MANY, MANY.replace(": 1", ": 3")],
    ["del m.yaml 1", "a: 1\n---\nb: 2\n---\nc: 3\n", "a: 1\n---\nc: 3\n"],
    ['set m.yaml [] {"c":3} --json', "a: 1\n---\nb: 2\n", "a: 1\n---\nb: 2\n---\nc: 3\n"],
    ["set c.toml bin[name=b].path x", TABLES, `${TABLES}path = "x"\n`],
    ["set c.toml bin.2.name c", TABLES, `${TABLES}\n[[bin]]\nname = "c"\n`, /is a new item/],
    ['set c.toml bin[] {"name":"c"} --json', TABLES, `${TABLES}\n[[bin]]\nname = "c"\n`],
    ["set wg0.conf Peer[PublicKey=a/+=].Endpoint h:1", PEERS, PEERS.replace("+=\n", "+=\nEndpoint = h:1\n")],
    ['set a.ini .s."b.c" 1', "[s]\na = 1\n", "[s]\na = 1\nb.c = 1\n"],
    ["set a.desktop s.Name[de] y", "[s]\nName=x\n", "[s]\nName=x\nName[de]=y\n"],
    ["set a.properties l[1].h y", "l[0].h=x\n", "l[0].h=x\nl[1].h=y\n"],
  ])("ini %s edits the right key", async (line, before, after, message = /^$/) => {
    expect(await onFile(line, before)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(message),
      after,
    });
  });

  test.each([
    ["get p.yaml containers[name=web].image", POD, "nginx\n"],
    ["get p.yaml containers[name=x].image --default none", POD, "none\n"],
    ["get m.yaml [kind=Service].spec.port --type int", MANY, "80\n"],
    ["get p.json .", "[1, 2]", "1\n2\n"],
    ["get p.json .", '{"a": 1}', '{\n  "a": 1\n}\n'],
    ["list m.yaml", MANY, "0.kind=Service\n0.spec.port=80\n1.kind=Deployment\n1.spec.replicas=1\n"],
    ["list m.yaml --origin", "- a: 1\n- password: x\n", "0.a=1\tm.yaml:1\n1.password=***\tm.yaml:2\n"],
    ["convert m.yaml --to json", "a: 1\n---\nb: 2\n", '[\n  {\n    "a": 1\n  },\n  {\n    "b": 2\n  }\n]\n'],
    ["convert m.yaml --to yaml", "---\na: 1\n---\nb: 2\n", "a: 1\n---\nb: 2\n"],
    ["convert m.yaml --to yaml", "---\n- a: 1\n", "- a: 1\n"],
    ["list m.yaml", "kind: Secret\ndata:\n  db: eA==\n", "kind=Secret\ndata.db=***\n"],
    ["check m.yaml", MANY, ""],
  ])("ini %s prints the expected output", async (line, text, stdout) => {
    expect(await onFile(line, text)).toMatchObject({ status: 0, stderr: "", stdout });
  });
});

test.each([
  [
    "set p.yaml containers.image x",
    POD,
    '"containers" is a list; choose an item, as in containers[0] or containers[name=...]',
  ],
  ["set p.yaml containers.3.image x", POD, "has only 2 items"],
  ["set p.yaml containers[3] x", POD, "has only 2 items"],
  ["set p.yaml containers.-1.image x", POD, "has only 2 items"],
  ["set p.yaml containers[-1].image x", POD, "it is no path"],
  ["set p.yaml containers[*].image x", POD, "it is no path"],
  ["set p.yaml containers[].image x", POD, "it is no path"],
  ["set p.yaml containers[name=x].image x", POD, 'no item of "containers" has that name'],
  ["set p.yaml containers x", POD, "is a list of sections"],
  ["set p.yaml image[0] x", POD, '"image" is no list'],
  ["set p.yaml new[1] x", POD, '"new" has no item 1'],
  ["set p.yaml image[tag=one].a x", POD, '"image" is no list'],
  ["set p.yaml image..tag x", POD, "it is no path"],
  ["set p.yaml image. x", POD, "it is no path"],
  ['set p.yaml image."tag x', POD, "it is no path"],
  ...["{.image.tag}", "image.tag?", "image.*", "image.tag=2", "image.a,image.b", "/image/tag"].map((key) => [
    `set p.yaml ${key} x`,
    POD,
    "it is no path",
  ]),
  [
    "set p.json dependencies.socket.io 4",
    '{"dependencies": {"a": "1"}}',
    "put a name that has dots in quotes",
  ],
  ["set a.ini [s].k x", "[s]\nk = 1\n", "it is no path"],
  ["set a.ini s.k[0] x", "[s]\nk = 1\n", "is no list"],
  ["del p.yaml image[]", POD, "is no list"],
  ["set p.yaml $.image.tag x", POD, "it is no path"],
  ["set p.yaml .image|.tag x", POD, "it is no path"],
  ["set p.yaml containers.0.name.a x", POD, "is a value"],
  ["set p.yaml a x --section containers", POD, "is a list"],
  ["set p.yaml . x", POD, "is the whole file"],
  ["set p.yaml l[a=1].b x", "l: [{a: 1}, {a: 1}]\n", "the items 0, 1"],
  ["set m.yaml spec.port 1", MANY, "the file is a list; choose an item, as in [0] or [kind=...]"],
  ["set c.toml bin.name x", TABLES, "is a list"],
  ["set wg0.conf Peer.5.Endpoint x", PEERS, "has only 2 items"],
  ["set wg0.conf Peer.Endpoint x", PEERS, "is a list"],
  ["set a.ini t.5 x", "t[] = a\nt[] = b\n", "has only 2 items"],
  ["set a.ini s[a=1].b x", "k = 1\n", "is no list"],
  ["del p.yaml containers.image", POD, "is a list"],
  ["convert m.yaml --to toml", MANY, "it is a list"],
])("ini %s is refused", async (line, text, message) => {
  expect(await onFile(line, text)).toMatchObject({
    status: 1,
    after: text,
    stderr: expect.stringContaining(message),
  });
});
