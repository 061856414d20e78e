// The parts of a secret that are worth hiding on their own.

import type { Chunk } from "../bytes.js";
import { readAll } from "../objects/graph.js";
import { isObject, isSecret, type Watchable } from "../objects/read.js";
import { credentialsIn, parseJson, shortMembersIn } from "./credentials.js";
import { harmlessLength } from "./beginnings.js";

/** The strings and bytes of a value, and the secrets that are wrapped within it. */
export function leavesOf(value: unknown): { leaves: Chunk[]; secrets: Watchable[] } {
  if (typeof value === "number" || typeof value === "bigint") return { leaves: [String(value)], secrets: [] };
  if (!isObject(value)) return { leaves: typeof value === "string" ? [value] : [], secrets: [] };
  const leaves: Chunk[] = [];
  const secrets: Watchable[] = [];
  for (const { source, shape } of readAll(value, "A secret")) {
    if (isSecret(source)) secrets.push(source);
    if (shape?.content !== undefined) leaves.push(shape.content);
    for (const part of shape?.parts ?? []) if (typeof part.value === "string") leaves.push(part.value);
  }
  return { leaves, secrets };
}

export interface Piece {
  readonly text: string;
  /** How many of its first characters are no secret. */
  readonly harmless: number;
  readonly isJson: boolean;
}

/** The lines that all keys of a kind have: the armour, its headers, and the first line of OpenSSH's format. */
const BOILERPLATE = /^(?:-----(?:BEGIN|END) [A-Z\d ]+-----|Proc-Type: .*|b3BlbnNzaC1rZXktdjEAAAAABG5vbmU.{0,45})$/;
/** A line of a key may start with a constant of its format, such as the name of a curve. */
const KEY_LINE_CONSTANT = 16;

function pieceOf(text: string): Piece {
  return { text, harmless: harmlessLength(text), isJson: parseJson(text) !== undefined };
}

function linesOf(text: string): Piece[] {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const pieces = lines.filter((line) => line !== text && !BOILERPLATE.test(line)).map(pieceOf);
  if (!text.includes("-----BEGIN ")) return pieces;
  return pieces.map((piece) => ({
    ...piece,
    harmless: piece.harmless > KEY_LINE_CONSTANT ? piece.harmless : KEY_LINE_CONSTANT,
  }));
}

/** The lines of JSON are no pieces: most hold no secret, and stand in other JSON too. */
function ownPiecesOf(whole: Piece): Piece[] {
  if (!whole.isJson) return [whole, ...linesOf(whole.text)];
  const members = shortMembersIn(whole.text).map((text) => ({ text, harmless: text.length, isJson: true }));
  return [whole, pieceOf(whole.text.trim()), ...members];
}

/** The text itself, each of its lines, and each of its credentials with their lines. */
export function piecesOf(text: string): Piece[] {
  const pieces = [text, ...credentialsIn(text)].map(pieceOf).flatMap(ownPiecesOf);
  return [...new Map(pieces.map((piece) => [piece.text, piece])).values()];
}
