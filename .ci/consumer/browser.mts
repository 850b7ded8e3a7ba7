// The parser in a page.
import { decodeValue, parseDocument } from "@ini/parser";

const edited = parseDocument(Uint8Array.of(0x61, 0x3d, 0x80)).set("", "b", "1m");
const isRight =
  edited.get("", "a") === "€" && decodeValue(String(edited.get("", "b")), "duration") === 60_000;
document.body.textContent = isRight && edited.toBytes().length === 9 ? "parser ok" : "parser failed";
