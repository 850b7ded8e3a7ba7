import { BindError, checkArgument, MissingKeyError, warn } from "@ini/parser/internal";
import type { Binding } from "../bind/bind.js";
import { bind, bindSection, requestOf, resultOf, viewFor } from "../bind/bind.js";
import { copyOf } from "../bind/targets.js";
import type { Key } from "../store/paths.js";
import type { Stack } from "../store/stack.js";
import type { View } from "../store/view.js";
import type { BoundValue } from "./definition.js";
import { Definition } from "./definition.js";
import { checkCopyable } from "./frozen.js";
import { inspector } from "./inspector.js";
import type { Settings } from "./types.js";

/** The definitions of one configuration. Every change of its stack has to bind for all of them. */
export class Definitions {
  readonly #stack: Stack;
  /** Each with the function that binds it to a view, given the view that it was last bound to. */
  readonly #open = new Map<Definition, (view: View, earlier: View) => BoundValue>();

  constructor(stack: Stack) {
    this.#stack = stack;
  }

  /** Takes the arguments of `define`, and the `Config` that was called. */
  add(args: unknown[], config: object): Settings<unknown> {
    const hasKey = typeof args[0] === "string" || Array.isArray(args[0]);
    const [key, given, options] = (hasKey ? args : ["", ...args]) as [Key, object, unknown];
    checkArgument(given !== undefined, "define(key?, target, options?)", given);
    checkCopyable(given);
    // The caller's object is never changed here, and the caller may change it later.
    const target = copyOf(given);
    const request = requestOf(this.#stack.view, "define", key, target, options, true);
    const bindTo = (view: View, earlier?: View): BoundValue => {
      let binding: Binding | undefined;
      const bindValue = (): unknown => {
        binding = bind(view, request, earlier);
        return resultOf(binding, copyOf(target));
      };
      const command = inspector();
      const value = command ? command.bind({ view, request }, bindValue) : bindValue();
      return { value, binding: binding ?? { view, top: bindSection(view, request).top } };
    };

    const view = viewFor(this.#stack, request);
    const definition: Definition = new Definition(this.#bindFirst(view, bindTo), request, {
      warn: (message) => warn(this.#stack.options, message),
      onClose: () => this.#remove(definition),
    });
    this.#open.set(definition, bindTo);
    this.#stack.guard = (next) => this.#check(next);
    inspector()?.defined({ view, request }, definition.settings, config);
    return definition.settings;
  }

  closeAll(): void {
    for (const definition of this.#open.keys()) definition.settings.close();
  }

  #bindFirst(view: View, bindTo: (view: View) => BoundValue): BoundValue {
    try {
      const bound = bindTo(view);
      this.#stack.declare(view);
      return bound;
    } catch (error) {
      // The program may go on to log the configuration, so its secrets stay secret.
      this.#stack.declareSecretsOf(view);
      throw error;
    }
  }

  #remove(definition: Definition): void {
    this.#open.delete(definition);
    if (this.#open.size === 0) this.#stack.guard = undefined;
  }

  /** Binds all, and returns the function that makes the results current. So no listener sees one old and one new. */
  #check(view: View): () => void {
    const results = Array.from(this.#open, ([definition, bindTo]): [Definition, BoundValue] => {
      try {
        return [definition, bindTo(view, this.#stack.view)];
      } catch (error) {
        if (!(error instanceof MissingKeyError)) throw error;
        throw new BindError([{ path: view.paths.show(definition.key), message: error.message }]);
      }
    });
    return () => {
      for (const [definition, bound] of results) definition.update(bound);
      for (const [definition] of results) definition.announce();
    };
  }
}
