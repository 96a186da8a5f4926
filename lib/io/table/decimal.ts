/** Works out the decimal mark of a table. */
import { type Mark, marksOf, numberParts, otherMark, TWO_WAY_NUMBER } from "./cell.js";

/** The decimal mark: open until a number shows it, and then fixed for the whole table. */
export class Decimal {
  /** Whether the other mark is known to group thousands. */
  private groups: boolean;

  constructor(
    public mark: Mark | undefined,
    private readonly delimiter: string,
  ) {
    this.groups = mark !== undefined;
  }

  /**
   * Learns from tidy cells. Returns the index of one that can be read in two ways, or else -1.
   * With `doubtsPoints`, 1.234 is such a cell unless another shows the mark.
   */
  learn(texts: string[], doubtsPoints = false): number {
    let doubtful = -1;
    for (const [index, text] of texts.entries()) {
      if (this.mark !== undefined && (this.groups || !text.includes(otherMark(this.mark))))
        continue;
      const marks = /[.,]/.test(text) ? marksOf(text, this.delimiter) : [];
      if (marks.length === 1) {
        this.mark ??= marks[0];
        this.groups ||= this.mark === marks[0] && /^[^(]*\d[.,]\d{3}[.,]\d/.test(text);
      } else if (doubtful < 0 && TWO_WAY_NUMBER.test(text)) {
        doubtful = index;
      }
    }
    if (this.mark !== undefined || doubtful < 0) return -1;
    // Semicolons part the cells where the comma is decimal. Elsewhere the point is the rule.
    const usual = this.delimiter === ";" ? "," : ".";
    if (!texts[doubtful].includes(usual) || (doubtsPoints && usual === ".")) return doubtful;
    this.mark = usual;
    return -1;
  }

  /** The parts of the number in a tidy cell; undefined if it is none, or could be two. */
  partsOf(text: string): string[] | undefined {
    if (this.mark === undefined && this.learn([text]) >= 0) return undefined;
    const mark = this.mark ?? ".";
    if (!this.groups && text.includes(otherMark(mark)) && TWO_WAY_NUMBER.test(text))
      return undefined;
    return numberParts(text, mark, this.delimiter);
  }

  /** Why `partsOf` refused a cell that is a number under some mark; undefined for other text. */
  objection(text: string): string | undefined {
    if (TWO_WAY_NUMBER.test(text)) {
      const mark = text.includes(",") ? "," : ".";
      return (
        `which is ambiguous; pass { decimal: "${mark}" } if it is ${text.replace(mark, ".")}, ` +
        `or { decimal: "${otherMark(mark)}" } if it is ${text.replace(mark, "")}`
      );
    }
    if (marksOf(text, this.delimiter).length === 0) return undefined;
    return `but the decimal mark is "${this.mark}"; a table has one, which decimal sets`;
  }
}
