/**
 * Walks JSON in pieces. JSON.parse needs the whole text in one string, rounds 64-bit integers and
 * does not always say where it failed.
 */
import type { ParseError } from "../../core/errors.js";
import { describe } from "../../core/wording.js";
import type { NamedHandle, Position } from "../reading.js";
import type { Job } from "../stream/job.js";
import { EMPTY, ENDS_LINE, type Fields, NUMBER } from "../text/fields.js";

/** What is told of each part of the text. `depth` counts the containers around it. */
interface Visitor {
  key(name: string, depth: number): void;
  open(bracket: string, depth: number): void;
  close(depth: number): void;
  number(value: number, depth: number): void;
  /** A string, in its quotes, or a bare word such as null. */
  word(text: string, depth: number): void;
}

/** The reader of one way to write a matrix. */
export interface Form extends Visitor {
  readonly valuesFound: number;
  /** The result, once the text has ended. */
  finish(): Job<NamedHandle>;
}

type State =
  "a value" | "a value or ]" | "a key" | "a key or }" | "a colon" | "a comma" | "the end";

const DEEPEST = 256;
const LONGEST_KEPT_STRING = 2 ** 20;
const TOKEN = /[{}[\]:"]|[^{}[\]:"\s]+/g;
const NUMERAL = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** Python writes NaN and the infinities bare. */
const WORD = /^(?:null|true|false|NaN|-?Infinity)$/;

/** The offset just past the quote that closes a string, or -1. */
function stringEnd(text: string, from: number): number {
  for (let at = from; at < text.length; at += text[at] === "\\" ? 2 : 1) {
    if (text[at] === '"') return at + 1;
  }
  return -1;
}

/** Checks the grammar of text that has been cut at its commas and line ends. */
export class JsonWalker {
  private state: State = "a value";
  private readonly closers: string[] = [];
  /** The start of a string that a comma has cut. */
  private unfinished: string | undefined;
  /** The current token: its field, its offset in that, and its text unless it is the field. */
  private field = 0;
  private offset = 0;
  private token: string | undefined;

  constructor(readonly fields: Fields) {}

  /** The text of the current token. */
  get text(): string {
    return this.token ?? this.fields.text(this.field);
  }

  /** Where the current token starts. */
  get position(): Position {
    const { line, column } = this.fields.position(this.field);
    return { line, column: column + this.offset };
  }

  /** The string that a token in quotes stands for. */
  unquoted(token: string): string {
    if (token.length >= LONGEST_KEPT_STRING) {
      throw this.fields.reading.tooLarge(
        `a string is longer than ${LONGEST_KEPT_STRING} characters`,
        this.position,
      );
    }
    try {
      return token.includes("\\") ? (JSON.parse(token) as string) : token.slice(1, -1);
    } catch {
      throw this.malformed("a string with valid escapes");
    }
  }

  /** Takes every field of the current batch. */
  takeBatch(visitor: Visitor): void {
    const { kinds, values, count } = this.fields;
    for (let k = 0; k < count; k++) {
      this.field = k;
      this.offset = 0;
      this.token = undefined;
      if (this.unfinished !== undefined) this.extend(this.fields.spaces(k, "start"));
      if (kinds[k] & NUMBER && this.unfinished === undefined)
        visitor.number(values[k], this.takeValue());
      else if (!(kinds[k] & EMPTY)) this.takeText(this.fields.text(k), visitor);

      if (this.unfinished !== undefined) {
        if (kinds[k] & ENDS_LINE) throw this.malformed("a closing quote", "the end of the line");
        this.extend(`${this.fields.spaces(k, "end")},`);
      } else if (!(kinds[k] & ENDS_LINE)) {
        if (this.state !== "a comma") throw this.malformed(this.state, "a comma");
        this.state = this.closers.at(-1) === "]" ? "a value" : "a key";
      }
    }
  }

  /** Throws unless the text was whole. */
  finish(): void {
    if (this.state === "the end") return;
    const wanted = this.state === "a comma" ? `a comma or ${this.closers.at(-1)}` : this.state;
    throw this.fields.reading.malformed(wanted, "the end of the file", this.fields.position());
  }

  /** The error for a current token that is not as `wanted` describes. */
  malformed(wanted: string, got = describe(this.text)): ParseError {
    return this.fields.reading.malformed(wanted, got, this.position);
  }

  /** A string that nobody reads may be of any length. */
  private extend(text: string): void {
    if (this.unfinished!.length < LONGEST_KEPT_STRING) this.unfinished += text;
  }

  private takeText(text: string, visitor: Visitor): void {
    for (let at = 0; at < text.length;) {
      if (this.unfinished !== undefined) {
        const end = stringEnd(text, at);
        this.extend(text.slice(at, end < 0 ? undefined : end));
        if (end < 0) return;
        [this.token, this.unfinished, at] = [this.unfinished, undefined, end];
        this.takeToken(this.token, visitor);
        continue;
      }
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(text);
      if (match === null) return;
      [this.token, this.offset, at] = [match[0], match.index, TOKEN.lastIndex];
      if (this.token === '"') this.unfinished = '"';
      else this.takeToken(this.token, visitor);
    }
  }

  private takeToken(token: string, visitor: Visitor): void {
    const { state, closers } = this;
    if (token === closers.at(-1) && (state === "a comma" || state.endsWith(token))) {
      closers.pop();
      this.state = closers.length > 0 ? "a comma" : "the end";
      visitor.close(closers.length);
    } else if (token === ":" && state === "a colon") {
      this.state = "a value";
    } else if (token.startsWith('"') && state.startsWith("a key")) {
      this.state = "a colon";
      visitor.key(this.unquoted(token), closers.length);
    } else if (token === "[" || token === "{") {
      visitor.open(token, this.takeValue());
      if (closers.push(token === "[" ? "]" : "}") > DEEPEST) {
        throw this.malformed(`at most ${DEEPEST} levels of nesting`, "more");
      }
      this.state = token === "[" ? "a value or ]" : "a key or }";
    } else if (NUMERAL.test(token)) {
      visitor.number(Number(token), this.takeValue());
    } else if (token.startsWith('"') || WORD.test(token)) {
      visitor.word(token, this.takeValue());
    } else {
      throw this.malformed(state);
    }
  }

  /** Throws unless a value may come here. Returns its depth. */
  private takeValue(): number {
    if (this.state !== "a value" && this.state !== "a value or ]") throw this.malformed(this.state);
    this.state = this.closers.length > 0 ? "a comma" : "the end";
    return this.closers.length;
  }
}
