// Handles values that dotenvx or SOPS has encrypted. We do no cryptography: the application passes `decrypt`.

import {
  formatLocation,
  maskText,
  messageOf,
  type ReportOptions,
  SourceError,
  warn,
} from "../common/index.js";
import type { EnvAssignment } from "./assignments.js";

/** Decrypts a dotenvx value. It receives the text, including the `encrypted:` prefix, and the variable's name. */
export type Decrypt = (text: string, name: string) => string;

const DOTENVX = /^encrypted:[\w+/=]+$/;
const SOPS = "ENC[AES256_GCM,";

/** Decrypts the encrypted values, or warns if it cannot. Overridden and unused assignments are left as they are. */
export function decryptAssignments(
  assignments: EnvAssignment[],
  options: ReportOptions & { decrypt?: Decrypt | undefined },
  isUnused: (name: string) => boolean = () => false,
): EnvAssignment[] {
  const warned = new Set<string | undefined>();
  const last = new Map(assignments.map((assignment) => [assignment.name, assignment]));
  return assignments.map((assignment) => {
    const { name, value, filename, line } = assignment;
    const isDotenvx = DOTENVX.test(value);
    if ((!isDotenvx && !value.startsWith(SOPS)) || last.get(name) !== assignment || isUnused(name))
      return assignment;
    const subject = `${formatLocation(filename, line)}: ${name}`;
    if (isDotenvx && options.decrypt) {
      return {
        ...assignment,
        value: decryptValue(assignment, options.decrypt, subject),
        isLiteral: true,
        isSecret: true,
      };
    }
    if (!warned.has(filename)) warn(options, `${subject} ${isDotenvx ? DOTENVX_WARNING : SOPS_WARNING}`);
    warned.add(filename);
    return assignment;
  });
}

/** Warns if a text of any format has a value that SOPS has encrypted. */
export function checkSops(text: string, options: ReportOptions): void {
  const at = text.indexOf(SOPS);
  if (at >= 0)
    warn(
      options,
      `${formatLocation(options.filename, text.slice(0, at).split("\n").length)}: this ${SOPS_WARNING}`,
    );
}

const DOTENVX_WARNING =
  "is encrypted by dotenvx, so its ciphertext is the value; pass decrypt to dotenv.load or loadEnv, or start with dotenvx run";
const SOPS_WARNING =
  "is encrypted by SOPS, so its ciphertext is the value; load what sops decrypt prints instead";

function decryptValue({ value, name }: EnvAssignment, decrypt: Decrypt, subject: string): string {
  let text: unknown;
  try {
    text = decrypt(value, name);
  } catch (error) {
    // The error is not passed on as `cause`, because it may contain the private key.
    throw new SourceError(`${subject} cannot be decrypted: ${maskText(messageOf(error))}`);
  }
  if (typeof text === "string" && text !== value) return text;
  throw new SourceError(`${subject} cannot be decrypted: decrypt has to return its plain text, and at once`);
}
