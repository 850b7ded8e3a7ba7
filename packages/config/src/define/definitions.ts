import { BindError, checkArgument, MissingKeyError, warn } from "@ini/parser/internal";
import { bind, requestOf, viewFor } from "../bind/bind.js";
import { copyOf, isSchema } from "../bind/targets.js";
import type { Key } from "../store/paths.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import { checkDefaults } from "./defaults.js";
import { Definition } from "./definition.js";
import { frozen } from "./frozen.js";
import { inspector } from "./inspector.js";
import type { Settings } from "./types.js";

/** The definitions of one configuration. Every change of its stack has to bind for all of them. */
export class Definitions {
  readonly #stack: Stack;
  /** Each with the function that binds it. */
  readonly #open = new Map<Definition, (view: View, earlier: View) => unknown>();

  constructor(stack: Stack) {
    this.#stack = stack;
  }

  /** Takes the arguments of `define`, and the `Config` that was called. */
  add(args: unknown[], config: object): Settings<unknown> {
    const hasKey = typeof args[0] === "string" || Array.isArray(args[0]);
    const [key, given, options] = (hasKey ? args : ["", ...args]) as [Key, object, unknown];
    checkArgument(given !== undefined, "define(key?, target, options?)", given);
    if (!isSchema(given)) checkDefaults(given);
    // The caller's object is never changed here, and may be changed there.
    const fresh = (target: object): object => (isSchema(target) ? target : copyOf(target));
    const target = fresh(given);
    const request = requestOf(this.#stack.view, "define", key, target, options);
    const bindTo = (view: View, earlier?: View): unknown => {
      const bound = (): unknown =>
        frozen(bind(view, fresh(target), request, { isDefinition: true, earlier }), {
          instances: !isSchema(target),
        });
      const command = inspector();
      return command ? command.bind({ view, target, request }, bound) : bound();
    };

    const view = viewFor(this.#stack, target, request);
    const value = bindTo(view);
    this.#stack.declare(view);
    const definition: Definition = new Definition(
      value,
      { view, target, request },
      {
        warn: (message) => warn(this.#stack.options, message),
        onClose: () => this.#remove(definition),
      },
    );
    this.#open.set(definition, bindTo);
    this.#stack.guard = (next) => this.#check(next);
    inspector()?.defined({ view, target, request }, definition.settings, config);
    return definition.settings;
  }

  closeAll(): void {
    for (const definition of this.#open.keys()) definition.settings.close();
  }

  #remove(definition: Definition): void {
    this.#open.delete(definition);
    if (this.#open.size === 0) this.#stack.guard = undefined;
  }

  /** Binds all, and gives the function that makes the results current. No listener sees one old and one new. */
  #check(view: View): () => void {
    const results = Array.from(this.#open, ([definition, bindTo]): [Definition, unknown] => {
      try {
        return [definition, bindTo(view, this.#stack.view)];
      } catch (error) {
        if (!(error instanceof MissingKeyError)) throw error;
        throw new BindError([{ path: view.paths.show(definition.key), message: error.message }]);
      }
    });
    return () => {
      for (const [definition, value] of results) definition.update(value, view);
      for (const [definition] of results) definition.announce();
    };
  }
}
