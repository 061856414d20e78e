import { fileVariableOf, readVariable, type Environment, type Reading } from "./environment.js";
import { keptValuesOf } from "./kept-values.js";

function variablesOf(name: string): string[] {
  return [name, fileVariableOf(name)];
}

/** Where one call of `secretsFromEnv` takes its values from. Reading changes nothing; `take` does. */
export class Source {
  readonly #env: Environment;
  readonly #unsets: boolean;
  readonly #kept: Map<string, string> | undefined;

  constructor(env: Environment, { unset, reloadable }: { unset: boolean; reloadable: boolean }) {
    this.#env = env;
    this.#unsets = unset;
    this.#kept = reloadable ? keptValuesOf(env) : undefined;
  }

  /** A variable that is set comes before a kept value, so that an edit of a `.env` file takes effect. */
  read(name: string): Reading {
    const value = this.#kept?.get(name);
    const isGone = variablesOf(name).every((key) => !Object.hasOwn(this.#env, key) || this.#env[key] === undefined);
    return value !== undefined && isGone ? { value } : readVariable(this.#env, name);
  }

  /** Throws where `take` could not unset the variable. */
  checkRemovable(name: string): void {
    const isFixed = (key: string): boolean => Object.getOwnPropertyDescriptor(this.#env, key)?.configurable === false;
    const fixed = this.#unsets ? variablesOf(name).find(isFixed) : undefined;
    if (fixed) throw new TypeError(`${fixed} cannot be unset, as the env object is frozen or sealed.`);
  }

  take(name: string, reading: Reading): void {
    if ("value" in reading) this.#kept?.set(name, reading.value);
    else this.#kept?.delete(name);
    if (this.#unsets) for (const key of variablesOf(name)) Reflect.deleteProperty(this.#env, key);
  }
}
