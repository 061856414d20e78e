// Keeps keys out of a shell command that is quoted in advice.

import { isRandom, mentionsCredential, namesHarmless } from "../guard/values/looks.js";

export const LEFT_OUT = "...";

const VALUE = /"[^"]*"|'[^']*'|[^\s&|;)"']+/.source;
const SETTINGS = [new RegExp(`([\\w.-]+)(=)(${VALUE})`, "g"), new RegExp(`(--[\\w-]+)( +)(?!-)(${VALUE})`, "g")];

/** Such a value only names a variable, or turns something on or off. */
const isHarmless = (value: string): boolean => /^"?\$\{?\w+\}?"?$|^(?:true|false|0|1)$/.test(value);

function maskSettings(text: string, pattern: RegExp): string {
  return text.replace(pattern, (_, name: string, sign: string, value: string) => {
    const isSecret = mentionsCredential(name) && !namesHarmless(name) && !isHarmless(value);
    return name + sign + (isSecret ? LEFT_OUT : maskSettings(value, pattern));
  });
}

/** Leaves out what is named like a credential or looks random, and keeps the rest, so that the command still works. */
export function withoutCredentials(command: string): string {
  return SETTINGS.reduce(maskSettings, command)
    .replace(/(:\/\/[^\s:/@]*:)[^\s@]+@/g, `$1${LEFT_OUT}@`)
    .replace(/\b(Bearer|Basic) [^\s$"']+/g, `$1 ${LEFT_OUT}`)
    .replace(/[\w+-]{12,}/g, (word) => (isRandom(word) || /[A-Za-z\d]{24}/.test(word) ? LEFT_OUT : word));
}
